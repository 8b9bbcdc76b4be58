/**
 * Each half's own reflection, from a thru whose sweep cannot be gated. A half is taken as a lossless connector before
 * a uniform line. The connector's reflection A is a few echoes, and the far connector shows its other side, so
 * S11 ≈ A − S12·conj(A)·S21. That is linear in the echoes, and fitted over the whole sweep, so the half waves
 * at which a thru hides its reflections are no poles.
 */
import { Complex } from "./complex.js";
import { chain, conjugate, identity, inverse, largest, mix, product, scaled, transposed } from "./dense.js";
import { type Design, designOf, deviationOf, type Estimate, likeliest } from "./evidence.js";
import { allEntries, type Band } from "./network.js";
import { range, seededRandom } from "./numbers.js";
import { halfWay, type Thru, type ThruPoint, withoutEchoes } from "./thru-blocks.js";

const MOST_POINTS = 80;
/** The sizes to expect of a step in impedance, and of a reactance's reflection at the top of the sweep. */
const [STEP, REACTANCE] = [0.05, 0.15];
/** A connector's last echo comes within this share of the way to the middle, and within so many periods. */
const [LONGEST_SHARE, MOST_PERIODS] = [0.7, 6];
/** The size to expect of the reflection that loss gives a line. */
const LOSS = 0.003;
/** A misfit is not white, so it counts as noise of at least this share of what the thru reflects. */
const MODEL_ERROR = 0.1;
const SPANS = [0, 1 / 8, 1 / 4, 1 / 2, 1];
/** A bare line is taken for one if it explains all but this share of what the thru reflects. */
const BARE_MISFIT = 0.01;
/** In a thru shorter than this, launches can pass for a bare line. */
const LUMPED_PERIODS = 0.25;
/** Each round corrects for the echoes between the connectors that the round before has found. */
const [ROUNDS, BARE_ROUNDS] = [4, 10];
/** What the two connectors share, and their difference. */
const SIGNS = [1, -1];

export interface Launches {
  /** At each point, what the left and the right half reflect by themselves. */
  outers: Float64Array[][];
  /** At each point, what the thru reflects at each end beyond that. */
  misfits: Float64Array[][];
  /** The reflection of the lines at the middle, against the reference. */
  mismatch: Float64Array;
  /** A bound on the likely error in S within a band. */
  doubtWithin(band: Band): number;
}

/** One echo in one entry of A, at the size to expect of it. */
type Echo = (frequency: number) => Float64Array;

/** Its columns are what each echo, each absorption and last each of the losses adds to the thru's reflection. */
interface Connector extends Design {
  echoes: Echo[];
}

function joined(blocks: Float64Array[]): Float64Array {
  const out = new Float64Array(blocks.length * blocks[0].length);
  for (const [k, block] of blocks.entries()) out.set(block, k * block.length);
  return out;
}

/** The independent entries of a symmetric matrix. */
function patterns(n: number): Float64Array[] {
  return allEntries(n)
    .filter(([row, column]) => row <= column)
    .map(([row, column]) => {
      const pattern = new Float64Array(2 * n * n);
      pattern[2 * (row * n + column)] = pattern[2 * (column * n + row)] = 1;
      return pattern;
    });
}

/** Steps and reactances spread over `span`, and the curvature of a launch at the port. */
function echoesWithin(span: number, top: number, n: number): Echo[] {
  const count = span === 0 ? 1 : Math.ceil(2.5 * span * top) + 2;
  const spread = range(count).flatMap((k) =>
    [STEP, REACTANCE].map((size, power) => ({
      size: size / Math.sqrt(count),
      power,
      time: (span * k) / (count - 1 || 1),
    })),
  );
  const curved = [2, 3, 4].map((power) => ({ size: REACTANCE / 3 ** (power - 1), power, time: 0 }));
  return patterns(n).flatMap((pattern) =>
    [...spread, ...curved].map(
      ({ size, power, time }): Echo =>
        (f) =>
          scaled(pattern, Complex.polar(size * (f / top) ** power, Math.PI * (power / 2 - 2 * f * time))),
    ),
  );
}

/** Loss makes a line's impedance complex: by a constant angle in the dielectric, and a falling one in the metal. */
function lossesOf(top: number, n: number): Echo[] {
  return patterns(n).flatMap((pattern) =>
    [0, 0.5].map(
      (power): Echo =>
        (f) =>
          scaled(pattern, new Complex(0, LOSS * (f / top + 1e-3) ** -power)),
    ),
  );
}

/** What a uniform line reflects, given its mismatch and the ways there and back. */
function lineEcho(mismatch: Float64Array, there: Float64Array, n: number): Float64Array {
  return mix(1, mismatch, -1, chain(n, transposed(there, n), mismatch, there));
}

/** What the thru reflects, to first order, if its connectors reflect `outer` and `sign` times that. */
function bothEchoes(outer: Float64Array, forward: Float64Array, sign: number, n: number): Float64Array {
  return mix(1, outer, -sign, chain(n, transposed(forward, n), conjugate(outer), forward));
}

/**
 * Reflections in the phase that no lossless connector gives. Without these columns, a little loss in a connector would
 * pass for a large echo from the middle, which shows in that phase alone.
 */
function absorptions(points: ThruPoint[], sign: number, n: number): Float64Array[] {
  const top = points[points.length - 1].frequency;
  const turn = sign > 0 ? 0 : Math.PI / 2;
  return patterns(n).flatMap((pattern) =>
    range(4).map((power) =>
      joined(
        points.map(({ frequency, log }) =>
          scaled(pattern, Complex.polar(LOSS * (frequency / top) ** power, log.im + turn)),
        ),
      ),
    ),
  );
}

function connectorOf(echoes: Echo[], losses: Echo[], points: ThruPoint[], sign: number, n: number): Connector {
  const column = (echo: Echo, effect: (value: Float64Array, forward: Float64Array) => Float64Array): Float64Array =>
    joined(points.map(({ frequency, forward }) => effect(echo(frequency), forward)));
  const columns = [
    ...echoes.map((echo) => column(echo, (outer, forward) => bothEchoes(outer, forward, sign, n))),
    ...absorptions(points, sign, n),
    ...(sign > 0 ? losses : []).map((loss) => column(loss, (mismatch, forward) => lineEcho(mismatch, forward, n))),
  ];
  return { echoes, ...designOf(columns) };
}

function weighted(echoes: Echo[], weights: Float64Array, n: number): Echo {
  return (f) =>
    echoes.reduce<Float64Array>((total, echo, k) => mix(1, total, weights[k], echo(f)), new Float64Array(2 * n * n));
}

/** What the thru reflects at each end beyond what two such connectors would. */
function misfitsOf(point: ThruPoint, outers: Float64Array[], n: number): Float64Array[] {
  const direct = withoutEchoes(point, outers, n);
  return outers.map((outer, end) => {
    const far = outers[1 - end];
    const passed = inverse(mix(1, identity(n), -1, product(far, conjugate(far), n)), n);
    const [back, forth] = end === 0 ? [transposed(direct, n), point.forward] : [direct, transposed(point.forward, n)];
    return mix(1, mix(1, point.reflections[end], -1, outer), 1, chain(n, back, conjugate(far), passed, forth));
  });
}

/** The standard deviation of a half's reflection, once its line ends in the reference. */
function deviationAt(connector: Connector, noise: number, { frequency, log }: ThruPoint): number {
  const effects = connector.echoes.map((echo) => mix(1, echo(frequency), -1, scaled(echo(0), log.exp())));
  return largest(
    effects[0].map((_, i) =>
      deviationOf(
        connector,
        noise,
        effects.map((effect) => effect[i]),
      ),
    ),
  );
}

/** Drawn at random, since even steps could keep in time with the thru's ripple. */
function sampled(points: ThruPoint[]): ThruPoint[] {
  const [random, stride] = [seededRandom(1), points.length / MOST_POINTS];
  return stride <= 1 ? points : range(MOST_POINTS).map((k) => points[Math.floor((k + random()) * stride)]);
}

/** The left and the right connector's reflection. */
function outersOf(estimates: Estimate<Connector>[], frequency: number, n: number): Float64Array[] {
  const [shared, difference] = estimates.map(({ design, weights }) => weighted(design.echoes, weights, n)(frequency));
  return SIGNS.map((sign) => mix(1, shared, sign, difference));
}

/** For each of the signs, the likeliest of its connectors. */
function settle(
  connectors: Connector[][],
  points: ThruPoint[],
  n: number,
  leastShare: number,
  rounds: number,
): Estimate<Connector>[] {
  const part = ([left, right]: Float64Array[], sign: number): Float64Array => mix(0.5, left, sign / 2, right);
  const solve = (data: (sign: number) => Float64Array[]): Estimate<Connector>[] =>
    SIGNS.map((sign, k) => likeliest(connectors[k], joined(data(sign)), leastShare));
  let estimates = solve((sign) => points.map(({ reflections }) => part(reflections, sign)));
  for (let round = 1; round < rounds; round++) {
    const outers = points.map(({ frequency }) => outersOf(estimates, frequency, n));
    const misfits = points.map((point, k) => misfitsOf(point, outers[k], n));
    estimates = solve((sign) =>
      points.map(({ forward }, k) =>
        mix(1, part(misfits[k], sign), 1, bothEchoes(part(outers[k], sign), forward, sign, n)),
      ),
    );
  }
  return estimates;
}

/** The estimates, and the longest connectors that cannot be ruled out. */
function search({ lines: n, delay, points: all }: Thru, losses: Echo[]): [Estimate<Connector>[], Connector[]] {
  const points = sampled(all);
  const connectorsOf = (choices: Echo[][]): Connector[][] =>
    SIGNS.map((sign) => choices.map((echoes) => connectorOf(echoes, losses, points, sign, n)));
  const bare = connectorsOf([patterns(n).map((pattern) => () => scaled(pattern, new Complex(STEP)))]);
  const lines = settle(bare, points, n, 0, BARE_ROUNDS);
  const isBare = lines.every(({ noise }) => noise <= BARE_MISFIT * lines[0].size);
  const top = all[all.length - 1].frequency;
  if (isBare && delay * top >= LUMPED_PERIODS) return [lines, bare.flat()];
  const longest = Math.max(0, Math.min(LONGEST_SHARE * delay, MOST_PERIODS / top));
  const connectors = connectorsOf(SPANS.map((span) => echoesWithin(span * longest, top, n)));
  const estimates = isBare ? lines : settle(connectors, points, n, MODEL_ERROR, ROUNDS);
  return [estimates, connectors.map((each) => each[SPANS.length - 1])];
}

export function fitLaunches(thru: Thru): Launches {
  const { lines: n, points: all } = thru;
  const losses = lossesOf(all[all.length - 1].frequency, n);
  const [estimates, longest] = search(thru, losses);
  const lossAt = weighted(losses, estimates[0].weights.slice(-losses.length), n);
  const explain = (point: ThruPoint): Record<"outers" | "misfits", Float64Array[]> => {
    const [launches, loss] = [outersOf(estimates, point.frequency, n), lossAt(point.frequency)];
    const [half, whole] = [halfWay(point, point.forward, n), point.forward].map((way) => lineEcho(loss, way, n));
    return {
      outers: launches.map((launch) => mix(1, launch, 1, half)),
      misfits: misfitsOf(point, launches, n).map((misfit) => mix(1, misfit, -1, whole)),
    };
  };
  const doubtAt = (point: ThruPoint): number => {
    const deviations = estimates.map(({ noise }, k) => deviationAt(longest[k], noise, point));
    return 4 * Math.hypot(...deviations) + 2 * Math.max(...explain(point).misfits.map(largest));
  };
  const explained = all.map(explain);
  return {
    outers: explained.map(({ outers }) => outers),
    misfits: explained.map(({ misfits }) => misfits),
    mismatch: weighted(estimates[0].design.echoes, estimates[0].weights, n)(0),
    doubtWithin: ([low, high]) =>
      Math.max(...sampled(all.filter(({ frequency }) => frequency >= low && frequency <= high)).map(doubtAt)),
  };
}
