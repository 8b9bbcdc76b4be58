/** Every line of the catalogue in every form, with the model named and no start values. */
import { LINES } from "../../src/circuit/models/lines.js";
import { range } from "../../src/network/numbers.js";
import { formsOf, type Trial, tryCell } from "../random-cells.js";
import type { Finding } from "../targets.js";

type Kind = Omit<Trial, "seed">;

/** `least` is the share that must come back. */
function sweepOf(what: string, kinds: readonly Kind[], repeats: number, least: number): Finding {
  const outcomes = range(repeats * kinds.length).map((k) => tryCell({ ...kinds[k % kinds.length], seed: k + 1 }));
  const right = outcomes.filter(({ wrong }) => wrong.length === 0);
  const flagged = right.filter(({ entry }) => entry.undetermined.length > 0).length;
  const silent = outcomes.filter(({ entry, wrong }) => wrong.length > 0 && entry.verdict === "good").length;
  return {
    what: `${outcomes.length} ${what}: own values within 2 %, or flagged as undetermined`,
    target: `at least ${Math.ceil(least * outcomes.length)}; no miss is good`,
    measured: `${right.length}, of which ${flagged} with a flag; ${silent} misses are good`,
    isMet: right.length >= least * outcomes.length && silent === 0,
  };
}

export function catalogue(): Finding[] {
  const alone = Object.keys(LINES).flatMap(formsOf);
  const coupled = Object.keys(LINES).flatMap((name) => formsOf(`coupled-${name}`));
  const boards = [2, 4, 7].flatMap((cells) => alone.map((form) => ({ ...form, cells })));
  // A plain line cannot be told from its feeds.
  const loaded = alone.filter(({ model }) => model !== "rh").map((form) => ({ ...form, cells: 4, fixture: true }));
  return [
    sweepOf("single cells", alone, 40, 1),
    sweepOf("cells beside a microstrip", coupled, 6, 1),
    sweepOf("boards of 2, 4 and 7 cells", boards, 2, 1),
    sweepOf("boards of 4 cells behind a fixture", loaded, 1, 1),
  ];
}
