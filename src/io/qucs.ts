/** A Qucs dataset: lists of values between tags. A result's first variable runs fastest. */
import { quote } from "../network/errors.js";
import type { Network } from "../network/network.js";
import { type Data, networksOf, rowsOf, type Variable } from "./citi.js";
import type { Referencing } from "./references.js";
import { CUT_OFF, type Scanner } from "./scanner.js";
import { complexIn } from "./table/fields.js";
import { strictNumber } from "./units.js";

/** S[2,1], or ac.v(s_2_1) where ngspice did the work. */
const ENTRY = /^(?:\w+\.)?(?:v\()?S[[_](\d+)[,_](\d+)[\])]?$/i;

/** The real and imaginary parts up to the closing tag, if they are wanted. */
function readValues(scanner: Scanner, isWanted: boolean): number[] {
  const { line } = scanner;
  const numbers: number[] = [];
  while (scanner.next()) {
    if (scanner.first === "<") {
      if (scanner.text().startsWith("</")) return numbers;
      break;
    }
    if (!isWanted) continue;
    const text = scanner.text();
    const { re, im } = complexIn(text) ?? { re: strictNumber(text), im: 0 };
    if (Number.isNaN(re)) throw scanner.error(`${quote(text)} is not a number. ${CUT_OFF}`);
    numbers.push(re, im);
  }
  throw scanner.error(`the list from line ${line} has no closing tag. ${CUT_OFF}`);
}

export function readQucs(scanner: Scanner, given: Referencing): Network[] {
  const known = new Map<string, Variable>();
  const data: (Data & { over: string[] })[] = [];
  while (scanner.next()) {
    if (/^<Qucs/i.test(scanner.text())) continue;
    const { line } = scanner;
    const [, tag, name, rest] = /^<(indep|dep) (\S+) ([^>]+)>$/.exec(scanner.text()) ?? [];
    if (!tag) throw scanner.error(`${quote(scanner.text())} is no tag of a Qucs dataset. ${CUT_OFF}`);
    const entry = tag === "dep" ? ENTRY.exec(name) : null;
    const numbers = readValues(scanner, tag === "indep" || entry !== null);
    if (tag === "indep")
      known.set(name, { name, count: numbers.length / 2, values: numbers.filter((_, i) => i % 2 === 0) });
    if (entry)
      data.push({
        name: `S[${entry[1]},${entry[2]}]`,
        format: "RI",
        width: 2,
        numbers,
        line,
        over: rest.trim().split(/\s+/),
      });
  }
  if (data.length === 0) throw scanner.error("the dataset holds no S-parameters. Run an S-parameter simulation.");
  const variables = data[0].over.toReversed().map((name) => known.get(name) ?? { name, count: 0 });
  const count = rowsOf({ variables });
  const odd = data.find(
    ({ over, numbers }) => `${over}` !== `${data[0].over}` || count === 0 || numbers?.length !== 2 * count,
  );
  if (odd) throw scanner.error(`${odd.name} does not have one value for each point of the sweep. ${CUT_OFF}`, odd.line);
  return networksOf(scanner, { name: "", variables, data }, true, given);
}
