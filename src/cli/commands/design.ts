/** cellfit design: the least crosstalk, or the values that meet targets. */
import { type Design, type DesignOptions, design, requireCrosstalk } from "../../analysis/design.js";
import { namedFrequencies } from "../../analysis/design-space.js";
import type { TargetDesign } from "../../analysis/design-targets.js";
import { type Built, build } from "../../analysis/subject.js";
import type { Tuning } from "../../analysis/tune/tune.js";
import type { Parameter } from "../../circuit/circuit.js";
import { parseBand, parseQuantity, parseRange } from "../../io/units.js";
import { loadCircuit } from "../circuits.js";
import { deliverFigures, deliverTables } from "../deliver.js";
import { byParameter, type Flags, given } from "../flags.js";
import { limitsOf, type TargetFlags, targetsOf, worstCaseOptions } from "../target-flags.js";
import { interruptible, say } from "../terminal.js";

/** A single value is an upper limit. */
function limitOf(text: string, unit: string, place: string): [number, number] {
  return text.includes(":") && unit === "Hz"
    ? parseRange(text, unit, place)
    : [0, parseQuantity(text.replace(/^:/, ""), unit, place)];
}

function crosstalkLimits(text: string | undefined, built: Built): DesignOptions["limit"] {
  requireCrosstalk(built);
  const named = (name: string, unit: string): Parameter => ({ name, unit, role: "own" });
  const names = [...Object.keys(namedFrequencies(built)).map((name) => named(name, "Hz")), named("loss", "dB")];
  const { loss, ...frequencies } = byParameter(text, "--limit", names, limitOf) ?? {};
  return { ...frequencies, loss: loss?.[1] };
}

/** An answer that misses its targets or limits is written too, and sets the exit status. */
export async function deliverAnswer(result: Design | TargetDesign | Tuning, flags: Flags): Promise<void> {
  await deliverTables(result, flags);
  await deliverFigures(result, flags);
  if (result.feasible) return;
  say(`cellfit: ${result.reason}`);
  process.exitCode = 1;
}

export async function designCommand(argument: string | undefined, flags: TargetFlags): Promise<void> {
  const circuit = await loadCircuit(argument, flags);
  const built = build(circuit);
  const options = { ...worstCaseOptions(flags), band: given(flags.band, parseBand) };
  const bound = byParameter(flags.bound, "--bound", built.circuit.parameters, parseRange);
  const result = interruptible(() =>
    flags.target === undefined
      ? design(circuit, { ...options, limit: crosstalkLimits(flags.limit, built), bound: bound ?? {} })
      : design(circuit, {
          ...options,
          target: targetsOf(flags.target, built),
          limit: limitsOf(flags.limit, built),
          bound,
        }),
  );
  await deliverAnswer(result, flags);
}
