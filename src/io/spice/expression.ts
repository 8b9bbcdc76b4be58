/** Parses SPICE numbers and expressions: + − * / ^ **, brackets, a few functions, and suffixes such as n, p and meg. */
import { arityOf, type Expression } from "../../circuit/netlist/expression.js";
import { quote } from "../../network/errors.js";
import { shifted } from "../units.js";

const SUFFIXES: Record<string, number> = {
  t: 12,
  g: 9,
  meg: 6,
  k: 3,
  m: -3,
  u: -6,
  µ: -6,
  n: -9,
  p: -12,
  f: -15,
};
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?[a-zµμω]*|[a-z_]\w*|\*\*|\S/g;
const POWERS = ["^", "**"];
const MOST_TOKENS = 400;

/** Suffixes that some simulators know, and that ngspice takes for a unit or for milli. */
const DOUBTFUL: Record<string, string> = { a: "e-18", μ: "u", mil: "*25.4u" };

/** Letters after the suffix are a unit and mean nothing, so 1pF is 1p, and 1F a femtofarad as in any SPICE. */
function numberOf(token: string, wrong: (cause: string) => Error): number {
  const [, digits, letters] = /^([\d.]+(?:e[+-]?\d+)?)(.*)$/.exec(token) ?? [];
  const doubtful = Object.keys(DOUBTFUL).find((suffix) => letters.startsWith(suffix));
  if (doubtful) throw wrong(`simulators differ on the suffix ${doubtful}. Write {${digits}${DOUBTFUL[doubtful]}}`);
  return shifted(digits, SUFFIXES[letters.startsWith("meg") ? "meg" : letters[0]] ?? 0);
}

/** After an operator, ngspice reads a minus as part of the number, so that 3*-2^2 is 12. */
function isPowerOfSignedNumber(tokens: readonly string[], at: number): boolean {
  const isSigned = tokens[at - 1] === "-" && /^[-+*/]$/.test(tokens[at - 2] ?? "");
  return isSigned && /^[\d.]/.test(tokens[at] ?? "") && POWERS.includes(tokens[at + 1]);
}

/** `pi` is what that name stands for. */
export function parseExpression(text: string, fail: (message: string) => Error, pi = Math.PI): Expression {
  const bare = text
    .replace(/^(['"])(.*)\1$/s, "$2")
    .replaceAll("{", "(")
    .replaceAll("}", ")");
  const tokens = bare.toLowerCase().match(TOKEN) ?? [];
  let at = 0;
  const wrong = (cause: string): Error => fail(`cannot read the value ${quote(text)}: ${cause}.`);
  const take = (...wanted: string[]): string | undefined => (wanted.includes(tokens[at]) ? tokens[at++] : undefined);
  const closed = <T>(inner: T): T => {
    if (take(")")) return inner;
    throw wrong("a bracket is not closed");
  };
  const chain = (next: () => Expression, ...operators: string[]): Expression => {
    let left = next();
    for (let operation = take(...operators); operation; operation = take(...operators))
      left = { operation, of: [left, next()] };
    return left;
  };
  const sum = (): Expression => chain(() => chain(() => signed(power), "*", "/"), "+", "-");
  const signed = (next: () => Expression): Expression => {
    const operation = take("-", "+");
    return operation ? { operation, of: [0, signed(next)] } : next();
  };
  // As in ngspice, a^b^c is (a^b)^c.
  const power = (): Expression => {
    if (isPowerOfSignedNumber(tokens, at))
      throw wrong(`simulators differ on whether the sign belongs to the power. Write (-(${tokens[at]}^…))`);
    let base = atom();
    while (take(...POWERS)) base = { operation: "^", of: [base, signed(atom)] };
    return base;
  };
  const atom = (): Expression => {
    if (take("(")) return closed(sum());
    const token = tokens[at++] ?? "";
    if (/^\.?\d/.test(token)) return numberOf(token, wrong);
    if (!/^[a-z_]/.test(token)) throw wrong(token ? `${quote(token)} cannot stand there` : "it ends too early");
    if (!take("(")) return token === "pi" ? pi : { name: token };
    const arity = arityOf(token);
    if (!arity)
      throw wrong(
        `the function ${token} is unknown; there are sqrt, pow, abs, exp, ln, log, log10, sin, cos, atan and acos`,
      );
    const of = [sum()];
    while (take(",")) of.push(sum());
    if (of.length !== arity) throw wrong(`${token} takes ${arity === 1 ? "one argument" : "two arguments"}`);
    return closed({ operation: token, of });
  };
  if (tokens.length > MOST_TOKENS) throw wrong("it is too long");
  const expression = sum();
  if (at < tokens.length) throw wrong(`${quote(tokens[at])} cannot stand there`);
  return expression;
}
