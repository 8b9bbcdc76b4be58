/** Another host or another cell to try, when the residual is model error. */

import type { Cell } from "../../circuit/cell.js";
import type { Values } from "../../circuit/circuit.js";
import { namesIn } from "../../circuit/elements.js";
import type { ModelSpec } from "../../io/circuit-spec.js";
import type { Verdict } from "../../io/result.js";
import { isAsymmetric } from "../../network/health.js";
import { bandOf, type Warning } from "../../network/network.js";
import { leastBy } from "../../network/numbers.js";
import { formatHz, formatNumber } from "../../network/quantity.js";
import { facingsOf } from "../choose/forms.js";
import { recut } from "../find/recut.js";
import { type Found, isPlainLine, search } from "../find/search.js";
import { rmsOf } from "../problem/residuals.js";
import { retask, type Task } from "../problem/task.js";
import { isActive } from "./verdict.js";

/** A lumped cell is about 1 % off where its line is this many degrees long. */
const LONG = 30;

/** The delay of the first host line that has both an inductance and a capacitance of its own. */
function hostDelay({ lines }: Cell, values: Values): number {
  const delays = lines.map((line) => {
    const [l, c] = [line.series, line.shunt].map((side) =>
      side.flatMap(namesIn).find((name) => line.host?.spread.includes(name)),
    );
    return l && c ? Math.sqrt(values[l] * values[c]) : 0;
  });
  return delays.find((delay) => delay > 0) ?? 0;
}

/** The rms error of another form, as a share of this one's. */
function gainOf(found: Found, form: Partial<ModelSpec>): { rms: number; share: number } {
  const other = retask(found.task, form);
  const rms = rmsOf(search(other, found.task.layout ? "hints" : "quick", [recut(found, other)]).solution.sums[0]);
  return { rms, share: rms / rmsOf(found.solution.sums[0]) };
}

function lengthAdvice(found: Found, values: Values): Warning[] {
  const {
    model: { form, description },
    input,
    layout,
  } = found.task;
  if (form.host !== "lumped" || form.cell === "l" || !description?.lines.every(({ host }) => host)) return [];
  const top = bandOf(input.network)[1];
  const degrees = 360 * top * hostDelay(description, values);
  if (!(degrees > LONG && degrees < 720)) return [];
  // Behind a fixture the misfit has many other causes.
  if (layout && !(gainOf(found, { host: "distributed", cell: "t" }).share < 0.9)) return [];
  const message = `The cell is too long for a lumped model to be exact: about ${Math.round(degrees)}° at ${formatHz(top)}. Try --host distributed.`;
  return [{ code: "cell-too-long", message }];
}

function cellAdvice(found: Found): Warning[] {
  const { options, model, input } = found.task;
  if (options.cell !== undefined || model.form.host !== "lumped") return [];
  if (model.form.cell === "pi" && options.model === undefined) return [];
  const others = [
    { cell: model.form.cell === "t" ? "pi" : "t" } as const,
    ...(isAsymmetric(input.health) ? facingsOf({ cell: "l" as const }) : []),
  ];
  const { cell, rms, share } = leastBy(
    others.map((form) => ({ ...form, ...gainOf(found, form) })),
    (other) => other.rms,
  );
  if (!(share < 0.3)) return [];
  const name = { t: "A T", pi: "A π", l: "An L" }[cell];
  const message = `${name} cell fits far better, with an rms error of ${formatNumber(rms, 2)}. Use --cell ${cell}.`;
  return [{ code: "other-cell", message }];
}

export function modelAdvice(found: Found, values: Values): Warning[] {
  if (found.task.model.netlist !== undefined || (found.task.input.health.passivity ?? 0) > 1.25) return [];
  const cell = cellAdvice(found);
  return cell.length > 0 ? cell : lengthAdvice(found, values);
}

/** Before any single flag comes the search that tries them all, unless the user has settled what it would. */
export function autoAdvice({ options, input }: Task, verdict: Verdict): Warning[] {
  const isSettled = options.isSettled || (options.model && options.host && options.cells !== undefined);
  if (verdict === "good" || isSettled || isActive(input.health)) return [];
  return [
    {
      code: "try-auto",
      message: "Try --auto, which looks for the model, form, count, loss, fixture and band that suit the data.",
    },
  ];
}

/** One plain line cannot be told from its connectors. */
export function lineAdvice({ model: { description, form }, subjects, options }: Task): Warning[] {
  if (form.host !== "distributed" || !description?.lines.every(isPlainLine) || subjects.length > 1 || options.thru)
    return [];
  const flags = options.fixture ? "--joint" : "--joint --fixture";
  const message = `The values include whatever connectors lie between the reference planes. A second length of the line, fitted with ${flags} and --cells in the ratio of the lengths, separates the line from them.`;
  return [{ code: "second-length", message }];
}
