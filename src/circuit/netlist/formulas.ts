/** The numbers of a netlist as formulas in its fitted values. Equal formulas are one quantity, which is how equal subcircuits are found. */
import type { Quantity } from "../engine/immittance.js";
import { type Expression, type Operation, operationOf } from "./expression.js";

interface Derived {
  quantity: Quantity;
  operation: Operation;
  of: readonly Quantity[];
  /** Where each argument's parameters stand among the quantity's. */
  places: number[][];
}

function refresh({ quantity, operation, of, places }: Derived): void {
  const results = operation(of[0].value, of[1]?.value);
  quantity.value = results[0];
  quantity.slopes.fill(0);
  for (let i = 0; i < of.length; i++) {
    const { slopes } = of[i];
    // A partial derivative may be infinite where nothing depends on it.
    for (let k = 0; k < slopes.length; k++)
      if (slopes[k] !== 0) quantity.slopes[places[i][k]] += results[i + 1] * slopes[k];
  }
}

export class Formulas {
  private readonly known = new Map<string, Quantity>();
  private readonly fitted: Quantity[] = [];
  /** Each comes after its arguments. */
  private readonly derived: Derived[] = [];

  private named(key: string, value: number, parameters: number[]): Quantity {
    const quantity = { id: this.known.size, value, parameters, slopes: parameters.map(() => 1) };
    this.known.set(key, quantity);
    return quantity;
  }

  constant(value: number): Quantity {
    return this.known.get(String(value)) ?? this.named(String(value), value, []);
  }

  /** The circuit's next parameter. */
  parameter(start: number): Quantity {
    const p = this.fitted.length;
    this.fitted.push(this.named(`parameter ${p}`, start, [p]));
    return this.fitted[p];
  }

  apply(name: string, ...of: Quantity[]): Quantity {
    const operation = operationOf(name);
    const parameters = [...new Set(of.flatMap((argument) => argument.parameters))];
    if (parameters.length === 0) return this.constant(operation(of[0].value, of[1]?.value)[0]);
    const key = `${name} ${of.map(({ id }) => id)}`;
    const found = this.known.get(key);
    if (found) return found;
    const places = of.map((argument) => argument.parameters.map((p) => parameters.indexOf(p)));
    const entry = { quantity: this.named(key, 0, parameters), operation, of, places };
    this.derived.push(entry);
    refresh(entry);
    return entry.quantity;
  }

  evaluate(expression: Expression, lookUp: (name: string) => Quantity): Quantity {
    if (typeof expression === "number") return this.constant(expression);
    if ("name" in expression) return lookUp(expression.name);
    return this.apply(expression.operation, ...expression.of.map((part) => this.evaluate(part, lookUp)));
  }

  /** Brings every quantity up to date. */
  update(values: ArrayLike<number>): void {
    for (let p = 0; p < this.fitted.length; p++) this.fitted[p].value = values[p];
    for (const entry of this.derived) refresh(entry);
  }
}
