/** A netlist's expressions as trees, and their values with derivatives. No text is ever run as code. */

export type Expression = number | { name: string } | { operation: string; of: Expression[] };

/** A value, and its derivative by each fitted parameter. */
export interface Dual {
  value: number;
  slopes: number[];
}

/** Each gives its value and then its partial derivatives. */
type Operation = (a: number, b: number) => number[];

const power: Operation = (a, b) => [a ** b, b * a ** (b - 1), Math.log(a) * a ** b];
const logarithm: Operation = (a) => [Math.log(a), 1 / a];

const OPERATIONS = new Map<string, Operation>([
  ["+", (a, b) => [a + b, 1, 1]],
  ["-", (a, b) => [a - b, 1, -1]],
  ["*", (a, b) => [a * b, b, a]],
  ["/", (a, b) => [a / b, 1 / b, -a / (b * b)]],
  ["^", power],
  ["pow", power],
  ["sqrt", (a) => [Math.sqrt(a), 0.5 / Math.sqrt(a)]],
  ["abs", (a) => [Math.abs(a), Math.sign(a)]],
  ["exp", (a) => [Math.exp(a), Math.exp(a)]],
  ["ln", logarithm],
  ["log", logarithm],
  ["log10", (a) => [Math.log10(a), 1 / (a * Math.LN10)]],
  ["sin", (a) => [Math.sin(a), Math.cos(a)]],
  ["cos", (a) => [Math.cos(a), -Math.sin(a)]],
]);

/** How many arguments a function takes, if there is one of that name. */
export function arityOf(name: string): number | undefined {
  return OPERATIONS.get(name)?.length;
}

export function apply(operation: string, of: readonly Dual[]): Dual {
  const [value, ...partials] = OPERATIONS.get(operation)?.(of[0].value, of[1]?.value) ?? [Number.NaN];
  const slopes: number[] = Array(Math.max(...of.map((argument) => argument.slopes.length))).fill(0);
  of.forEach((argument, i) => {
    argument.slopes.forEach((slope, p) => {
      if (slope !== 0) slopes[p] += partials[i] * slope;
    });
  });
  return { value, slopes };
}

export function evaluate(expression: Expression, lookUp: (name: string) => Dual): Dual {
  if (typeof expression === "number") return { value: expression, slopes: [] };
  if ("name" in expression) return lookUp(expression.name);
  return apply(
    expression.operation,
    expression.of.map((part) => evaluate(part, lookUp)),
  );
}

export function isConstant(expression: Expression): boolean {
  return typeof expression === "number" || ("of" in expression && expression.of.every(isConstant));
}
