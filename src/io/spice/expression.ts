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
  μ: -6,
  n: -9,
  p: -12,
  f: -15,
  a: -18,
};
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?[a-zµμω]*|[a-z_]\w*|\*\*|\S/g;
const MOST_TOKENS = 400;

/** Letters after the suffix are a unit and mean nothing, so 1pF is 1p, and 1F a femtofarad as in any SPICE. */
function numberOf(token: string): number {
  const [, digits, letters] = /^([\d.]+(?:e[+-]?\d+)?)(.*)$/.exec(token) ?? [];
  if (letters.startsWith("mil")) return shifted(digits, -6) * 25.4;
  return shifted(digits, SUFFIXES[letters.startsWith("meg") ? "meg" : letters[0]] ?? 0);
}

export function parseExpression(text: string, fail: (message: string) => Error): Expression {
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
  const sum = (): Expression => chain(() => chain(signed, "*", "/"), "+", "-");
  const signed = (): Expression => {
    const operation = take("-", "+");
    if (operation) return { operation, of: [0, signed()] };
    const base = atom();
    return take("^", "**") ? { operation: "^", of: [base, signed()] } : base;
  };
  const atom = (): Expression => {
    if (take("(")) return closed(sum());
    const token = tokens[at++] ?? "";
    if (/^\.?\d/.test(token)) return numberOf(token);
    if (!/^[a-z_]/.test(token)) throw wrong(token ? `${quote(token)} cannot stand there` : "it ends too early");
    if (!take("(")) return token === "pi" ? Math.PI : { name: token };
    const arity = arityOf(token);
    if (!arity)
      throw wrong(`the function ${token} is unknown; there are sqrt, pow, abs, exp, ln, log, log10, sin and cos`);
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
