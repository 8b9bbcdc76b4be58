/** CIRCUIT arguments: a result file's cases, a netlist, or --model with --set; and data beside them. */
import { convert } from "../analysis/info.js";
import { type CircuitInput, isNetwork } from "../analysis/subject.js";
import type { Values } from "../circuit/circuit.js";
import { buildModel, type CircuitSpec, type ModelSpec } from "../io/circuit-spec.js";
import { textOf } from "../io/encoding.js";
import { kindOfFile } from "../io/file-kind.js";
import { type ExtractedCase, isFitted } from "../io/result.js";
import { parseQuantity } from "../io/units.js";
import { CellfitError, quote, usageError } from "../network/errors.js";
import type { Network } from "../network/network.js";
import { readBytes } from "./files.js";
import { byParameter, type Flags, modelOf, pairsOf, wholeNumber } from "./flags.js";
import { loadData, partsOf } from "./inputs.js";
import { warn } from "./terminal.js";

function valuesSet(spec: ModelSpec, flags: Flags): Values {
  const { parameters } = buildModel({ ...spec, loss: spec.netlist === undefined }).circuit;
  return byParameter(flags.set, "--set", parameters, parseQuantity) ?? {};
}

function specOf(model: Pick<ModelSpec, "model" | "netlist">, flags: Flags): CircuitSpec {
  const spec = {
    ...model,
    cell: flags.cell,
    host: flags.host,
    loss: flags.loss,
    cells: wholeNumber(flags.cells, "--cells"),
  };
  return { ...spec, values: valuesSet(spec, flags) };
}

function overridden(entry: ExtractedCase, flags: Flags): ExtractedCase {
  const { cell = entry.cell, host = entry.host, loss = entry.loss } = flags;
  if (cell !== entry.cell || host !== entry.host)
    warn([
      `${entry.name}: the values were found for another form of cell, and do not describe the same line in this one.`,
    ]);
  const values = valuesSet(entry, flags);
  const changed = isFitted(entry)
    ? { optimized: { ...entry.optimized, ...values } }
    : { extracted: { ...entry.extracted, ...values } };
  return { ...entry, cell, host, loss, cells: wholeNumber(flags.cells, "--cells") ?? entry.cells, ...changed };
}

/** `--case` is a case's name, or else its number. */
export function picked<Case extends { name: string }>(cases: readonly Case[], file: string, name?: string): Case[] {
  if (name === undefined) return [...cases];
  const found =
    cases.find((entry) => entry.name === name) ?? (/^\d+$/.test(name) ? cases[Number(name) - 1] : undefined);
  if (found) return [found];
  throw usageError(`--case: ${file} has no case ${quote(name)}. It has ${namesOf(cases)}.`);
}

function namesOf(cases: readonly { name?: string }[]): string {
  return (
    cases
      .slice(0, 12)
      .map(({ name = "" }) => quote(name))
      .join(", ") + (cases.length > 12 ? " and more" : "")
  );
}

export function onlyOne<Case extends { name?: string }>(cases: readonly Case[], file: string): Case {
  if (cases.length === 1) return cases[0];
  throw usageError(`${file} holds ${cases.length} cases. Pick one with --case: ${namesOf(cases)}.`);
}

async function subjectsIn(argument: string, flags: Flags): Promise<(CircuitInput | Network)[]> {
  const bytes = partsOf(argument) ? undefined : readBytes(argument);
  const kind = bytes ? kindOfFile(bytes) : "data";
  if (!bytes || kind === "data") {
    const networks = loadData(argument, pairsOf(flags), bytes);
    return picked(networks, argument, networks.length > 1 ? flags.case : undefined);
  }
  if (flags.model !== undefined)
    throw usageError(`--model: ${argument} names its own model. Leave one of the two out.`);
  if (kind === "netlist") return [specOf({ model: argument, netlist: textOf(bytes, argument) }, flags)];
  const { readResult } = await import("../io/result-file.js");
  return picked(readResult(bytes, { name: argument }).cases, argument, flags.case).map((entry) =>
    overridden(entry, flags),
  );
}

/** Data beside the case that was fitted to it gets that case's ports and feeds, unless flags say otherwise. */
function asFitted(network: Network, fitted: ExtractedCase | undefined, flags: Flags): Network {
  if (!fitted || fitted.ports.length === 0 || flags.ports || flags.feeds) return network;
  return { ...convert(network, { ports: fitted.ports, feeds: fitted.feeds }), assigned: true };
}

/** `cells` is how many the data holds. */
export async function loadSubjects(
  given: readonly string[],
  flags: Flags,
): Promise<{ subjects: (CircuitInput | Network)[]; cells?: number }> {
  const all: (CircuitInput | Network)[] = [];
  for (const argument of given) all.push(...(await subjectsIn(argument, flags)));
  if (flags.model !== undefined) all.unshift(specOf(modelOf(flags.model), flags));
  if (all.length === 0)
    throw usageError(
      "Give a result file, or a model and its values, like --model crlh --set L_R=2.3nH,C_L=1.49pF,L_L=3.14nH,C_R=1.6pF.",
    );
  if (all.every(isNetwork) && (flags.set || flags.cell || flags.host || flags.loss))
    throw usageError(
      "--set, --cell, --host and --loss describe a circuit, and there is only data here. Add --model, or fit the data first.",
    );
  const twinOf = ({ name }: Network): ExtractedCase | undefined =>
    all.find((other): other is ExtractedCase => "extracted" in other && other.name === name);
  const counts = new Set(all.filter(isNetwork).map((network) => twinOf(network)?.cells ?? 1));
  return {
    subjects: all.map((subject) => (isNetwork(subject) ? asFitted(subject, twinOf(subject), flags) : subject)),
    cells: wholeNumber(flags.cells, "--cells") ?? (counts.size === 1 ? [...counts][0] : undefined),
  };
}

export async function loadCircuit(argument: string | undefined, flags: Flags): Promise<CircuitInput> {
  const { subjects } = await loadSubjects(argument === undefined ? [] : [argument], flags);
  const circuits = subjects.filter((subject): subject is CircuitInput => !isNetwork(subject));
  if (circuits.length === subjects.length) return onlyOne(circuits, argument ?? "--model");
  throw new CellfitError(
    `${argument}: this is data, and a circuit is needed here. Make one with "cellfit fit FILE -o result.json".`,
  );
}
