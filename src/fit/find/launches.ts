/** From a fit behind plain delays to one behind launches and feed lines, with no start values. */
import type { FixtureLayout, FixturePort } from "../../circuit/fixture/fixture.js";
import { bandOf } from "../../network/network.js";
import { leastBy, linspace } from "../../network/numbers.js";
import { thinned } from "../problem/observations.js";
import { fixtureOf, listOf, retask, type Task } from "../problem/task.js";
import { recutValues } from "./recut.js";
import type { Refinement, Solution } from "./refine.js";
import { coarsePoints, descend, type Found, follow } from "./search.js";

/** Every part, and all but the feeds' lengths the same at each port. */
const USUAL_PARTS: FixtureLayout["parts"] = {
  delay: "all",
  launchC: "all",
  launchL: "all",
  feedDelay: "port",
  feedImpedance: "all",
  feedConductorLoss: "all",
  feedDielectricLoss: "all",
};

const GLANCE: Refinement = { rounds: 6, tolerance: 1e-2, balanced: false };
const CLOSER: Refinement = { rounds: 20, tolerance: 3e-3, balanced: false };

/** A start finds a launch that is within this many turns of it, there and back at the top of the band. */
const CATCH = 0.2;
const MOST_PLACES = 24;

/** The delays say how long each feed is in all, and not where along it the launch sits. So each place gets a try. */
function placesFor({ task, solution }: Found): Partial<FixturePort>[][] {
  const delays = fixtureOf(task, solution.values[0])?.ports.map(({ delay }) => delay) ?? [];
  const shortest = Math.max(0, Math.min(...delays));
  const count = Math.min(MOST_PLACES, 1 + Math.ceil((2 * shortest * bandOf(task.input.network)[1]) / CATCH));
  return Array.from(linspace(0, shortest, count), (outer) =>
    delays.map((delay) => ({ delay: outer, feedDelay: delay - outer })),
  );
}

/** `to` is the task that the result is for, but for its fixture. */
export function findLaunches(delayed: Found, to: Task): Found {
  const { referenceFrequency } = to.model.form;
  const tasks = (["shunt-first", "series-first"] as const).map((launch) =>
    retask(to, {}, { fixtureLayout: { launch, parts: USUAL_PARTS, referenceFrequency } }),
  );
  const roughly = (task: Task, start: Float64Array, how: Refinement): Solution =>
    descend(task, (data) => thinned(data, coarsePoints(task)), start, how);
  const values = recutValues(delayed, to);
  to.options.onProgress?.("looking for the launches");
  const glances = placesFor(delayed)
    .map((ports) => roughly(tasks[0], listOf(tasks[0], values, ports), GLANCE))
    .sort((a, b) => a.cost - b.cost);
  // A launch's order shows only in the product of its two elements, so both orders begin alike.
  const closer = glances
    .slice(0, 2)
    .flatMap(({ values: [start] }) => tasks.map((task) => ({ task, solution: roughly(task, start, CLOSER) })));
  const { task, solution } = leastBy(closer, (one) => one.solution.cost);
  return follow(task, solution.values[0]);
}
