/** A netlist's expressions as trees, and their operations with derivatives. No text is ever run as code. */

export type Expression = number | { name: string } | { operation: string; of: Expression[] };

/** Each gives its value and then its partial derivatives. */
export type Operation = (a: number, b: number) => number[];

const power: Operation = (a, b) => [a ** b, b * a ** (b - 1), Math.log(a) * a ** b];
/** As in ngspice, a^b drops the sign of a, and pow(a, b) keeps it. */
const powerOfSize: Operation = (a, b) => {
  const [value, byBase, byExponent] = power(Math.abs(a), b);
  return [value, a < 0 ? -byBase : byBase, byExponent];
};
const logarithm: Operation = (a) => [Math.log(a), 1 / a];

const OPERATIONS = new Map<string, Operation>([
  ["+", (a, b) => [a + b, 1, 1]],
  ["-", (a, b) => [a - b, 1, -1]],
  ["*", (a, b) => [a * b, b, a]],
  ["/", (a, b) => [a / b, 1 / b, -a / (b * b)]],
  ["^", powerOfSize],
  ["pow", power],
  ["sqrt", (a) => [Math.sqrt(a), 0.5 / Math.sqrt(a)]],
  ["abs", (a) => [Math.abs(a), Math.sign(a)]],
  ["exp", (a) => [Math.exp(a), Math.exp(a)]],
  ["ln", logarithm],
  ["log", logarithm],
  ["log10", (a) => [Math.log10(a), 1 / (a * Math.LN10)]],
  ["sin", (a) => [Math.sin(a), Math.cos(a)]],
  ["cos", (a) => [Math.cos(a), -Math.sin(a)]],
  ["atan", (a) => [Math.atan(a), 1 / (1 + a * a)]],
  ["acos", (a) => [Math.acos(a), -1 / Math.sqrt(1 - a * a)]],
]);

/** How many arguments a function takes, if there is one of that name. */
export function arityOf(name: string): number | undefined {
  return OPERATIONS.get(name)?.length;
}

export function operationOf(name: string): Operation {
  return OPERATIONS.get(name) ?? (() => [Number.NaN]);
}

/** The value of an expression that has no names. */
export function constantOf(expression: Expression): number {
  if (typeof expression === "number") return expression;
  if ("name" in expression) return Number.NaN;
  const [a, b] = expression.of.map(constantOf);
  return operationOf(expression.operation)(a, b)[0];
}

export function isConstant(expression: Expression): boolean {
  return typeof expression === "number" || ("of" in expression && expression.of.every(isConstant));
}

export function namesOf(expression: Expression): string[] {
  if (typeof expression === "number") return [];
  return "name" in expression ? [expression.name] : expression.of.flatMap(namesOf);
}
