/**
 * Which two-port files are parts of one board, and between which of its ports each was measured. With the idle ports
 * terminated, a port reflects the same in every file that has it; and a file between two lines passes little.
 */
import { entryAt, type Network } from "../../network/network.js";
import { leastBy, lowerBound, range, spread, sum } from "../../network/numbers.js";

export const ROLES: Record<string, string> = {
  "1,2": "generator",
  "3,4": "receptor",
  "1,3": "near end",
  "1,4": "far end",
  "2,4": "near end, mirrored",
  "2,3": "far end, mirrored",
};

const PAIRS = Object.keys(ROLES).map((pair) => pair.split(",").map(Number));

const NAMES: [pattern: RegExp, pairs: string[]][] = [
  [/^(gen|generator|aggressor|driven)$/, ["1,2"]],
  [/^(rec|receptor|victim)$/, ["3,4"]],
  [/^(near|nearend|next|ne)$/, ["1,3", "2,4"]],
  [/^(far|farend|fext|fe)$/, ["1,4", "2,3"]],
];

const SAMPLES = 48;
/** Two measurements of one port's reflection differ by less than this rms. */
const SAME_PORT = 0.05;
/** Between two lines, a file passes less than this share of the power on average, and the idle ports take more than that one. */
const ACROSS = { passed: 0.1, lost: 0.3 };
/** What speaks against a choice of ports, in the units of a reflection's mismatch. The habits only settle what the data leaves open. */
const COST = { name: 10, kind: 1, habit: 1e-4 };

interface Clues {
  /** The pairs that its name allows, the ports in rising order. */
  named?: string[];
  /** Its name without the words that say which part it is. */
  stem: string;
  isAcross: boolean;
  passed: number;
  reflected: number;
}

function cluesOf(network: Network): Clues {
  const words = network.name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .split(/[^a-z\d]+/);
  const pairsIn = (word: string): string[] | undefined => {
    const [, a, b] = /^(?:s|p|ports?)([1-4])p?([1-4])$/.exec(word) ?? [];
    return a !== b ? [`${[a, b].sort()}`] : NAMES.find(([pattern]) => pattern.test(word))?.[1];
  };
  const points = spread(network.frequency.length, SAMPLES);
  const power = (row: number, column: number): number =>
    sum(points.map((point) => entryAt(network, point, row, column).abs() ** 2 || 0)) / points.length;
  const [passed, reflections] = [Math.max(power(1, 0), power(0, 1)), [power(0, 0), power(1, 1)]];
  return {
    named: words.map(pairsIn).findLast((pairs) => pairs),
    stem: words.filter((word) => !pairsIn(word) && word !== "end").join(" "),
    isAcross: passed < ACROSS.passed && 1 - passed - Math.min(...reflections) > ACROSS.lost,
    passed,
    reflected: sum(reflections),
  };
}

/** The rms difference of two reflections, at the nearest frequencies. 0 where there is nothing to compare. */
function mismatch(a: Network, i: number, b: Network, j: number): number {
  const squares = spread(a.frequency.length, SAMPLES).flatMap((point) => {
    const near = lowerBound(b.frequency, a.frequency[point] * (1 - 1e-9));
    if (near >= b.frequency.length || a.frequency[point] < b.frequency[0]) return [];
    const [x, y] = [entryAt(a, point, i, i), entryAt(b, near, j, j)];
    const difference = a.magnitudeOnly || b.magnitudeOnly ? x.abs() - y.abs() : x.minus(y).abs();
    return Number.isNaN(difference) ? [] : [difference ** 2];
  });
  return Math.sqrt(sum(squares) / Math.max(1, squares.length));
}

/** By habit the plain line is the generator, the nearer end couples more, port 1 is driven, and ports are taken in rising order. */
function ownCost({ named, isAcross, passed, reflected }: Clues, [a, b]: number[]): number {
  const pair = `${[a, b].sort()}`;
  const role = ROLES[pair];
  const isAlong = role === "generator" || role === "receptor";
  const habits = [
    a > b ? 2 : 0,
    role.endsWith("mirrored") ? 2 : 0,
    role === "generator" ? reflected : 0,
    role.startsWith("far") ? passed : 0,
  ];
  return (
    (named && !named.includes(pair) ? COST.name : 0) + (isAlong === isAcross ? COST.kind : 0) + COST.habit * sum(habits)
  );
}

interface Choice {
  ports: number[][];
  cost: number;
  /** The largest mismatch, and how many reflections were compared. */
  worst: number;
  compared: number;
}

/** Every way of giving the files different pairs, in either direction. */
function bestChoice(networks: readonly Network[], clues: readonly Clues[]): Choice {
  const ends = networks.flatMap((network) => [0, 1].map((port) => ({ network, port })));
  const apart = ends.map((a, k) => ends.slice(0, k).map((b) => mismatch(a.network, a.port, b.network, b.port)));
  const extended = (choice: Choice, free: readonly number[][]): Choice => {
    const k = choice.ports.length;
    if (k === networks.length) return choice;
    const taken = choice.ports.flat();
    const all = free.flatMap((pair) =>
      [pair, pair.toReversed()].map((ports) => {
        const gaps = ports.flatMap((port, end) =>
          range(2 * k)
            .filter((e) => taken[e] === port)
            .map((e) => apart[2 * k + end][e]),
        );
        const next = {
          ports: [...choice.ports, ports],
          // Squares, so that noise in like reflections does not outweigh the habits.
          cost: choice.cost + ownCost(clues[k], ports) + sum(gaps.map((gap) => gap ** 2)),
          worst: Math.max(choice.worst, ...gaps),
          compared: choice.compared + gaps.length,
        };
        return extended(
          next,
          free.filter((other) => other !== pair),
        );
      }),
    );
    return leastBy(all, ({ cost }) => cost);
  };
  return extended({ ports: [], cost: 0, worst: 0, compared: 0 }, PAIRS);
}

function portsFor(networks: readonly Network[], clues: readonly Clues[]): number[][] | undefined {
  if (networks.length < 2 || networks.length > PAIRS.length) return undefined;
  const isNamed = clues.every(({ named }) => named);
  const hasBothKinds = new Set(clues.map(({ isAcross }) => isAcross)).size === 2;
  if (!isNamed && !hasBothKinds) return undefined;
  const { ports, cost, worst, compared } = bestChoice(networks, clues);
  // Names need only one file's data to bear them out, since tightly coupled lines pass much across.
  const isBoard = isNamed ? cost < COST.kind * networks.length : cost < COST.kind && compared > 0 && worst < SAME_PORT;
  return isBoard ? ports : undefined;
}

/** For each board, its parts: their places among the networks, and their ports. */
export function boardsAmong(networks: readonly Network[]): { index: number; ports: number[] }[][] {
  const clues = networks.map(cluesOf);
  const tried = (places: number[]): { index: number; ports: number[] }[][] => {
    const ports = portsFor(
      places.map((k) => networks[k]),
      places.map((k) => clues[k]),
    );
    return ports ? [places.map((index, k) => ({ index, ports: ports[k] }))] : [];
  };
  const all = range(networks.length);
  const stems = new Set(clues.filter(({ named }) => named).map(({ stem }) => stem));
  const byName = [...stems].flatMap((stem) => tried(all.filter((k) => clues[k].stem === stem)));
  // A part may go by another word, such as "thru".
  const whole = byName.length > 1 ? [] : tried(all);
  return whole.length > 0 ? whole : byName;
}
