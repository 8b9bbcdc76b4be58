/** The form's fields as a fit's options, and as the flags that give the same fit on the command line. */

import type { Values } from "../circuit/circuit.js";
import { MODEL_NAMES, PAIR_NAMES } from "../circuit/models/catalogue.js";
import { checkOptions, possibleParameters } from "../fit/check-options.js";
import type { FitOptions } from "../fit/options.js";
import { parseBand, parseCells, parseFeeds, parsePorts } from "../io/units.js";
import type { Band } from "../network/network.js";
import { bandArgument, formatQuantity } from "../network/quantity.js";
import { byId, choice, field } from "./dom.js";
import { state, thruSource } from "./state.js";

function typed(id: string): string {
  return field(id).value.replace(/\s+/g, "");
}

export function listModels(selected = field("model").value): void {
  const netlists = state.sources.filter(({ netlist }) => netlist !== undefined).map(({ name }) => name);
  byId("model").replaceChildren(
    ...choice(
      [
        ["", "from the data"],
        ...[...MODEL_NAMES, ...netlists, ...PAIR_NAMES].map((name): [string, string] => [name, name]),
      ],
      selected,
    ),
  );
}

export function setBand(band?: Band, digits = 3): void {
  [field("low").value, field("high").value] = band ? bandArgument(band, digits).split(":") : ["", ""];
}

export function showSettings(options: FitOptions): void {
  const { model = "", cell, host, cells, feeds, ports, band } = options;
  listModels(model);
  field("form").value = host === "distributed" ? host : (cell ?? "");
  field("cells").value = `${cells ?? ""}`;
  field("feeds").value = [feeds ?? []]
    .flat()
    .map((delay) => (delay === "auto" ? delay : formatQuantity(delay, "s", 6).replace(" ", "")))
    .join(",");
  field("ports").value = `${ports ?? ""}`;
  for (const id of ["loss", "dispersive", "fixture", "magnitude"] as const) field(id).checked = options[id] === true;
  setBand(band, 9);
  Object.assign(state, { start: {}, fix: {}, share: new Set() });
}

/** Throws if a field cannot be read. */
export function readSettings(): { options: FitOptions; flags: string[] } {
  const model = field("model").value || undefined;
  const netlist = state.sources.findLast(({ name }) => name === model)?.netlist;
  const form = netlist === undefined ? typed("form") : "";
  const [loss, magnitude] = [field("loss").checked && netlist === undefined, field("magnitude").checked];
  const [dispersive, fixture] = [field("dispersive").checked, field("fixture").checked];
  const band = typed("low") || typed("high") ? `${typed("low")}:${typed("high")}` : "";
  const [cells, ports, feeds] = [typed("cells"), typed("ports"), typed("feeds").replace(/^none$/, "")];
  const [cell, host] = [
    form === "t" || form === "pi" || form === "l" ? form : undefined,
    form === "distributed" ? form : undefined,
  ] as const;
  // What was fixed for another model does not stand in this one's way.
  const names = possibleParameters({ model, netlist, cell, host, loss, dispersive }).map(({ name }) => name);
  const [start, fix] = [state.start, state.fix].map((values) =>
    Object.fromEntries(Object.entries(values).filter(([name]) => names.includes(name))),
  );
  const share = state.items.length > 1 ? names.filter((name) => state.share.has(name)) : [];
  const listed = (values: Values): string =>
    Object.entries(values)
      .map(
        ([name, value]) =>
          `${name}=${value === Infinity ? "inf" : formatQuantity(value, state.units[name], 6).replace(" ", "")}`,
      )
      .join(",");
  const texts = {
    model,
    cell,
    host,
    cells,
    feeds,
    ports,
    band,
    thru: thruSource()?.name,
    start: listed(start),
    fix: listed(fix),
    share: share.join(","),
  };
  return {
    options: checkOptions({
      ...{ model, netlist, cell, host, loss, dispersive, fixture, magnitude, start, fix, share },
      cells: cells ? parseCells(cells) : undefined,
      feeds: feeds ? parseFeeds(feeds) : undefined,
      ports: ports ? parsePorts(ports, "--ports") : undefined,
      band: band ? parseBand(band) : undefined,
      thru: thruSource()?.networks[0],
    }),
    flags: [
      ...Object.entries(texts).flatMap(([name, text]) => (text ? [`--${name}`, text] : [])),
      ...Object.entries({ loss, dispersive, fixture, magnitude }).flatMap(([name, isOn]) =>
        isOn ? [`--${name}`] : [],
      ),
    ],
  };
}
