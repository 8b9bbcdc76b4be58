/** CITIfile, as Momentum, ADS and Keysight's analysers write it. The last VAR runs fastest. */
import { quote } from "../network/errors.js";
import { checkLimit } from "../network/limits.js";
import type { Network } from "../network/network.js";
import { linspace, range } from "../network/numbers.js";
import { isParameter, type NamedColumn, NamedRows } from "./named-data.js";
import type { Referencing } from "./references.js";
import { type PairFormat, sweptName } from "./rows.js";
import { CUT_OFF, type Scanner } from "./scanner.js";
import { strictNumber } from "./units.js";

export interface Variable {
  name: string;
  count: number;
  values?: number[];
}

export interface Data {
  name: string;
  format: PairFormat;
  width: number;
  numbers?: number[];
  line?: number;
}

interface Package {
  name: string;
  variables: Variable[];
  data: Data[];
}

const FORMATS = new Map<string, [PairFormat, number]>([
  ["RI", ["RI", 2]],
  ["MAGANGLE", ["MA", 2]],
  ["MA", ["MA", 2]],
  ["DBANGLE", ["DB", 2]],
  ["MAG", ["MA", 1]],
  ["DB", ["DB", 1]],
]);

function isComment(scanner: Scanner): boolean {
  return scanner.first === "#" || scanner.first === "!";
}

/** The numbers up to the word `end` or a plain END, which must be `rows` lines of `width`. */
function readList(scanner: Scanner, end: string, rows: number, width: number): number[] {
  const { line } = scanner;
  const numbers: number[] = [];
  while (scanner.next()) {
    if (isComment(scanner)) continue;
    if (!scanner.startsWithNumber && [end, "END"].includes(scanner.text().toUpperCase())) {
      if (numbers.length === rows * width) return numbers;
      throw scanner.error(
        `the block from line ${line} has ${numbers.length / width} rows, and VAR says ${rows}. ${CUT_OFF}`,
      );
    }
    const count = scanner.readNumbers();
    if (count !== width) throw scanner.error(`this row has ${count} numbers, and it needs ${width}. ${CUT_OFF}`);
    for (let k = 0; k < count; k++) numbers.push(scanner.numbers[k]);
  }
  throw scanner.error(`the block from line ${line} has no ${end}. ${CUT_OFF}`);
}

function isUsed(name: string): boolean {
  return isParameter(name) || /^portz/i.test(name);
}

function skipList(scanner: Scanner): number[] {
  const { line } = scanner;
  while (scanner.next()) if (!scanner.startsWithNumber && /^(\w+_)?END$/i.test(scanner.text())) return [];
  throw scanner.error(`the block from line ${line} has no END. ${CUT_OFF}`);
}

function readSegments(scanner: Scanner, count: number): number[] {
  const values: number[] = [];
  while (scanner.next() && !/^(SEG_LIST_)?END$/i.test(scanner.text())) {
    if (isComment(scanner)) continue;
    const [word, ...rest] = scanner.text().split(/\s+/);
    const [start, stop, points] = rest.map(strictNumber);
    const fits = Number.isInteger(points) && points > 0 && values.length + points <= count;
    if (word.toUpperCase() !== "SEG" || !fits || Number.isNaN(start + stop)) {
      throw scanner.error(`a segment reads "SEG start stop points", within the ${count} points of its VAR.`);
    }
    for (const value of linspace(start, stop, points)) values.push(value);
  }
  if (values.length === count) return values;
  throw scanner.error(`the segments have ${values.length} points, and VAR says ${count}. ${CUT_OFF}`);
}

function takeLine(scanner: Scanner, current: Package): void {
  const [word, name = "", format = "", size = ""] = scanner.text().replace(/,\s+/g, ",").split(/\s+/);
  const keyword = word.toUpperCase();
  if (keyword === "NAME") current.name = name;
  else if (keyword === "VAR") {
    if (!/^0*[1-9]\d*$/.test(size))
      throw scanner.error(`VAR reads "VAR name MAG count", and ${quote(size)} is no count.`);
    checkLimit(`${scanner.file}, line ${scanner.line}`, "points", rowsOf(current) * Number(size));
    current.variables.push({ name, count: Number(size) });
  } else if (keyword === "DATA") {
    const known = FORMATS.get(format.toUpperCase());
    if (!known && isUsed(name))
      throw scanner.error(`the data format ${quote(format)} is unknown. Export RI, MAGANGLE or DBANGLE.`);
    current.data.push({ name, format: known?.[0] ?? "RI", width: known?.[1] ?? 2 });
  } else if (keyword === "VAR_LIST_BEGIN" || keyword === "SEG_LIST_BEGIN") {
    const variable = current.variables.find(({ values }) => !values);
    if (!variable) throw scanner.error("this list has no VAR line of its own.");
    variable.values =
      keyword[0] === "V" ? readList(scanner, "VAR_LIST_END", variable.count, 1) : readSegments(scanner, variable.count);
  } else if (keyword === "BEGIN") {
    const data = current.data.find(({ numbers }) => !numbers);
    if (!data) throw scanner.error("this block has no DATA line of its own.");
    data.line = scanner.line;
    data.numbers = isUsed(data.name) ? readList(scanner, "END", rowsOf(current), data.width) : skipList(scanner);
  } else if (keyword.endsWith("_BEGIN")) skipList(scanner);
  // The format has readers pass over keywords that they do not know, but numbers belong in a list.
  else if (scanner.startsWithNumber) throw scanner.error(`${quote(word)} stands outside any list. ${CUT_OFF}`);
}

export function rowsOf({ variables }: Pick<Package, "variables">): number {
  return variables.reduce((total, { count }) => total * count, 1);
}

export function networksOf(
  scanner: Scanner,
  { name, variables, data }: Package,
  isOnly: boolean,
  given: Referencing,
): Network[] {
  const lacking = variables.find(({ values }) => !values) ?? data.find(({ numbers }) => !numbers);
  if (lacking) throw scanner.error(`the values of ${quote(lacking.name)} are missing. ${CUT_OFF}`);
  const axis = variables.findIndex((variable) => /^freq/i.test(variable.name));
  if (axis < 0) throw scanner.error("no VAR is a frequency. Export a frequency sweep.");
  const strides = variables.map((_, k) => rowsOf({ variables: variables.slice(k + 1) }));
  const valueAt = (k: number, index: number): number =>
    variables[k].values?.[Math.floor(index / strides[k]) % variables[k].count] ?? 0;
  const named = data.map(
    ({ name, format, width }, k): NamedColumn => ({
      name,
      format,
      first: 2 * k + 1,
      second: width > 1 ? 2 * k + 2 : -1,
    }),
  );
  const row = new Float64Array(1 + 2 * data.length);
  return range(rowsOf({ variables }))
    .filter((index) => Math.floor(index / strides[axis]) % variables[axis].count === 0)
    .map((start) => {
      const rows = new NamedRows(scanner, named, { unit: 1, frequencyColumn: 0, z0: [50], normalised: false });
      for (let point = 0, index = start; point < variables[axis].count; point++, index += strides[axis]) {
        row[0] = valueAt(axis, index);
        data.forEach(({ numbers = [], width }, k) => {
          for (let part = 0; part < width; part++) row[2 * k + 1 + part] = numbers[index * width + part];
        });
        rows.add(row, (data[0].line ?? 0) + 1 + index);
      }
      const settings = variables.flatMap((variable, k) =>
        k === axis ? [] : [`${variable.name}=${valueAt(k, start)}`],
      );
      return rows.toNetwork(sweptName(scanner.file, isOnly ? settings : [name, ...settings]), given);
    });
}

export function readCiti(scanner: Scanner, given: Referencing): Network[] {
  const packages: Package[] = [];
  while (scanner.next()) {
    if (isComment(scanner)) continue;
    if (/^CITIFILE/i.test(scanner.text())) packages.push({ name: "", variables: [], data: [] });
    else if (packages.length > 0) takeLine(scanner, packages[packages.length - 1]);
  }
  // Others hold an analyser's state, its calibration or a solver's propagation constants.
  const kept = packages.filter(({ data }) => data.some(({ name }) => isParameter(name)));
  if (kept.length === 0) throw scanner.error("no package holds S-, Y- or Z-parameters. Export the S-parameters.");
  return kept.flatMap((current) => networksOf(scanner, current, kept.length === 1, given));
}
