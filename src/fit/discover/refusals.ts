/** What discovery cannot do, in words. */
import { CellfitError, usageError } from "../../network/errors.js";
import { isMeasured, labelOf } from "../../network/network.js";
import { counted } from "../../network/quantity.js";
import type { FitOptions } from "../options.js";
import type { Prepared } from "../problem/prepare.js";

const THEN_FIT = "Discover the circuit first with --spice cell.cir, and then fit --model cell.cir with";
const FEWEST_POINTS = 5;

const NEED_A_CIRCUIT = ["start", "fix", "bound", "share", "joint", "fixture"] as const;

export function refuseNamedValues(given: Partial<Record<(typeof NEED_A_CIRCUIT)[number], unknown>>): void {
  const flag = NEED_A_CIRCUIT.find((one) => given[one]);
  if (flag)
    throw usageError(`--${flag} needs a known circuit, and --model discover has none yet. ${THEN_FIT} --${flag}.`);
}

export function checkDiscovery(options: FitOptions): void {
  const { cell, cells, host, magnitude } = options;
  refuseNamedValues(options);
  if (cells === "auto")
    throw usageError("--cells auto: --model discover cannot count the cells of an unknown circuit. Give their number.");
  if (magnitude) throw usageError("--model discover needs the phases. Leave --magnitude out.");
  if (host !== undefined && host !== "lumped")
    throw usageError(
      `--host ${host}: --model discover finds lumped cells. For a cell within a line, use --feeds auto.`,
    );
  if (cell !== undefined && !["t", "pi", "l"].includes(cell)) throw usageError(`--cell ${cell}: choose t, pi or l.`);
}

function obstacleIn({ network }: Prepared, { cell, cells = 1, feeds }: FitOptions): string | undefined {
  const { ports, frequency, magnitudeOnly } = network;
  if (ports > 2)
    return `takes one or two ports, and the data has ${ports}. Pick one line with --ports, like --ports 3,4.`;
  if (magnitudeOnly) return "needs phases, and this has magnitudes only. Name a model instead.";
  if (frequency.length < FEWEST_POINTS)
    return `needs ${FEWEST_POINTS} points, and the band has ${counted(frequency.length, "point")}. Widen the band, or sweep more points.`;
  if (ports === 1) {
    if (feeds === "auto") return "cannot tell a one-port's feed from its circuit. Give the delay, like --feeds 50ps.";
    return cell !== undefined || cells !== 1
      ? "finds one impedance in a one-port. Leave --cell and --cells out."
      : undefined;
  }
  const reflections = [0, 1].filter((port) => isMeasured(network, port, port)).length;
  if (reflections === 0 || !(isMeasured(network, 1, 0) || isMeasured(network, 0, 1)))
    return "needs a reflection and a transmission, and the data lacks one. Name a model instead.";
  return cell === "l" && reflections < 2 ? "needs both reflections for an L cell. Leave --cell l out." : undefined;
}

export function checkData(input: Prepared, options: FitOptions): void {
  const obstacle = obstacleIn(input, options);
  if (obstacle) throw new CellfitError(`${labelOf(input.network)}: --model discover ${obstacle}`);
}
