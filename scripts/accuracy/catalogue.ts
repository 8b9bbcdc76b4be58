/** Every line of the catalogue in every form, with the model named and no start values. */
import { LINES } from "../../src/circuit/models/lines.js";
import { range } from "../../src/network/numbers.js";
import { formsOf, type Trial, tryCell } from "../random-cells.js";
import type { Finding } from "../targets.js";

type Kind = Omit<Trial, "seed">;

/** A single cell must always come back. A board may be missed, if the verdict says so. */
function sweepOf(what: string, kinds: readonly Kind[], repeats: number): Finding {
  const outcomes = range(repeats * kinds.length).map((k) => tryCell({ ...kinds[k % kinds.length], seed: k + 1 }));
  const right = outcomes.filter(({ wrong }) => wrong.length === 0);
  const flagged = right.filter(({ entry }) => entry.undetermined.length > 0).length;
  const silent = outcomes.filter(({ entry, wrong }) => wrong.length > 0 && entry.verdict === "good").length;
  const isStrict = kinds.every(({ cells = 1 }) => cells === 1);
  return {
    what: `${outcomes.length} ${what}: own values within 2 %, or flagged as undetermined`,
    target: isStrict ? "all" : "no miss is good",
    measured: `${right.length}, of which ${flagged} with a flag; ${silent} misses are good`,
    isMet: isStrict ? right.length === outcomes.length : silent === 0,
  };
}

export function catalogue(): Finding[] {
  const alone = Object.keys(LINES).flatMap(formsOf);
  const coupled = Object.keys(LINES).flatMap((name) => formsOf(`coupled-${name}`));
  const boards = [2, 4, 7].flatMap((cells) => alone.map((form) => ({ ...form, cells })));
  // A plain line cannot be told from its feeds.
  const loaded = alone.filter(({ model }) => model !== "rh").map((form) => ({ ...form, cells: 4, fixture: true }));
  return [
    sweepOf("single cells", alone, 40),
    sweepOf("cells beside a microstrip", coupled, 6),
    sweepOf("boards of 2, 4 and 7 cells", boards, 2),
    sweepOf("boards of 4 cells behind a fixture", loaded, 1),
  ];
}
