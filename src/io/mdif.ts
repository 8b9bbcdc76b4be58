/** MDIF: blocks between BEGIN and END, each under the VAR values of one step of a sweep. */
import { quote } from "../network/errors.js";
import type { Network } from "../network/network.js";
import { type NamedColumn, NamedRows } from "./named-data.js";
import type { Referencing } from "./references.js";
import { sweptName } from "./rows.js";
import { CUT_OFF, type Scanner } from "./scanner.js";
import { withWarning } from "./tidy.js";
import { DEFAULT_OPTIONS, type Options, parseOptions } from "./touchstone/options.js";

function isComment(scanner: Scanner): boolean {
  return scanner.first === "!" || (!scanner.startsWithNumber && /^REM\b/i.test(scanner.text()));
}

/** Two dialects: `freq(real) S[1,1](complex)` in Hz and real/imaginary, or `F N11X N11Y` under an option line. */
function openRows(scanner: Scanner, words: readonly string[], given?: Options): { rows?: NamedRows; width: number } {
  const typed = words.some((word) => /\((real|complex|[0-3])\)$/i.test(word));
  const options = given ?? (typed ? { ...DEFAULT_OPTIONS, unit: 1, format: "RI" as const } : DEFAULT_OPTIONS);
  const names: string[] = [];
  for (const word of words) {
    const name = word.replace(/\((real|complex|int(eger)?|[0-3])\)$/i, "");
    names.push(...(/\((complex|3)\)$/i.test(word) ? [`${name}X`, `${name}Y`] : [name]));
  }
  const places = new Map(names.map((name, i) => [name.toUpperCase(), i]));
  const named = [...places].flatMap(([name, first]): NamedColumn[] => {
    const second = places.get(`${name.slice(0, -1)}Y`);
    if (!name.endsWith("X") || second === undefined) return [];
    return [{ name: name.slice(0, -1).replace(/^N(?=\d)/, options.kind), first, second, format: options.format }];
  });
  const frequencyColumn = names.findIndex((name) => /^f(req\w*)?$/i.test(name));
  if (frequencyColumn < 0 || !named.some(({ name }) => /^[SYZGH][\d[(]/.test(name))) return { width: names.length };
  if (options.references.length === 0)
    throw scanner.error("the option line has R with no resistance after it. Write R 50.");
  const settings = { unit: options.unit, frequencyColumn, z0: options.references, normalised: !typed };
  return { rows: new NamedRows(scanner, named, settings), width: names.length };
}

/** Returns nothing for a block of other data. The N11 of a noise block is its best source, and no S11. */
function readBlock(scanner: Scanner): NamedRows | "noise" | undefined {
  const { line } = scanner;
  let isNoise = /^BEGIN\s+(NDATA|NOISE)/i.test(scanner.text());
  let words: string[] = [];
  let options: Options | undefined;
  let table: ReturnType<typeof openRows> | undefined;
  let row: number[] = [];
  let rowLine = line;
  const wrongLength = (): Error =>
    scanner.error(`this row does not have the ${table?.width} numbers that the % line names. ${CUT_OFF}`, rowLine);
  while (scanner.next()) {
    if (isComment(scanner)) continue;
    if (!scanner.startsWithNumber && /^END\b/i.test(scanner.text())) {
      if (row.length > 0) throw wrongLength();
      return isNoise ? "noise" : table?.rows;
    }
    if (!table && scanner.first === "#")
      options ??= parseOptions(
        scanner
          .text()
          .slice(1)
          .replace(/^\s*AC\b|[()]|\bFC\b.*/gi, " "),
        scanner,
      );
    else if (!table && scanner.first === "%") words = words.concat(scanner.text().slice(1).trim().split(/\s+/));
    else {
      if (words.length === 0) throw scanner.error("the block has no % line that names its columns.");
      isNoise ||=
        !table && words.some((word) => /^nfmin/i.test(word)) && !words.some((word) => /^(n21|s\W?\d)/i.test(word));
      table ??= isNoise ? { width: words.length } : openRows(scanner, words, options);
      if (!table.rows) continue;
      if (row.length === 0) rowLine = scanner.line;
      const count = scanner.readNumbers();
      for (let k = 0; k < count; k++) row.push(scanner.numbers[k]);
      if (row.length > table.width) throw wrongLength();
      if (row.length < table.width) continue;
      table.rows.add(row, rowLine);
      row = [];
    }
  }
  throw scanner.error(`the block from line ${line} has no END. ${CUT_OFF}`);
}

export function readMdif(scanner: Scanner, given: Referencing): Network[] {
  const networks: Network[] = [];
  const variables = new Map<string, string>();
  let awaitsBlock = false;
  while (scanner.next()) {
    if (isComment(scanner)) continue;
    const text = scanner.text();
    const variable = /^VAR\s+([^\s=(]+)[^=]{0,20}=(.*)$/i.exec(text);
    awaitsBlock = variable !== null;
    if (variable) variables.set(variable[1], variable[2].trim().replaceAll('"', ""));
    else if (/^BEGIN\b/i.test(text)) {
      const settings = [...variables].slice(0, 16).map(([name, value]) => `${name}=${value}`);
      const aside = `The noise data from line ${scanner.line} on is set aside.`;
      const rows = readBlock(scanner);
      if (rows === "noise") networks.push(...networks.splice(-1).map((last) => withWarning(last, "noise-data", aside)));
      else if (rows) networks.push(rows.toNetwork(sweptName(scanner.file, settings), given));
    } else throw scanner.error(`${quote(text)} is neither VAR nor BEGIN. ${CUT_OFF}`);
  }
  if (awaitsBlock) throw scanner.error(`no block follows this VAR. ${CUT_OFF}`);
  if (networks.length > 0) return networks;
  throw scanner.error("no block holds S-, Y- or Z-parameters over frequency. Export the S-parameters.");
}
