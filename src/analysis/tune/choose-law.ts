/** The simplest law that predicts each point from the others: a sum of a few terms, or one product of powers. */
import { leastBy, range, sum } from "../../network/numbers.js";
import { coefficientsOf, emptyFit, type LinearFit, leaveOneOut, missAt, withColumn } from "./least-squares.js";

/** The exponent of each dimension. */
type Powers = number[];

export interface Term {
  coefficient: number;
  powers: Powers;
}

export interface Choice {
  terms: Term[];
  /** The rms leave-one-out error, as a share of the value. Null if no point can be predicted from the others. */
  error: number | null;
  /** Each point's own, or NaN. */
  misses: number[];
}

type Scored = Choice & { score: number };

interface Family {
  data: Float64Array;
  columnOf(powers: Powers): Float64Array;
  /** The exponents that each dimension may have. */
  exponents: number[][];
  /** Errors below this are not worth a term. */
  noise: number;
  /** The first term, which is the constant, may not be dropped. */
  keepsConstant: boolean;
}

interface Candidate {
  terms: Powers[];
  fit: LinearFit;
  unchecked: number;
  score: number;
}

/** Those that only a positive size can have. */
const OTHER_EXPONENTS = [-1, 0.5];
/** A cube would run through fewer sizes than this whatever they are. */
const SIZES_FOR_CUBE = 5;
const MOST_TERMS = 24;
/** Where the points cannot tell two laws apart, this much of a score decides for the plainer one. */
const TASTE = 0.5;
/** A point that nothing checks counts as missed by this many times the noise. */
const UNCHECKED = 2;
/** Values that come closer to 0 than this share of the largest have no meaningful relative error. */
const NEAR_ZERO = 0.01;

export function termAt(powers: Powers, point: readonly number[]): number {
  let product = 1;
  for (let d = 0; d < powers.length; d++)
    if (powers[d] !== 0) product *= powers[d] === 1 ? point[d] : point[d] ** powers[d];
  return product;
}

export function lawAt(terms: readonly Term[], point: readonly number[]): number {
  let total = 0;
  for (const { coefficient, powers } of terms) total += coefficient * termAt(powers, point);
  return total;
}

/** What each value's error is a share of: itself, or the largest if they come near 0. */
export function sizesOf(values: readonly number[]): number[] {
  const largest = leastBy(values, (value) => -Math.abs(value));
  return values.every((value) => value / largest > NEAR_ZERO)
    ? values.map(Math.abs)
    : values.map(() => Math.abs(largest));
}

const dimensionsIn = (powers: Powers): number[] => range(powers.length).filter((d) => powers[d] !== 0);

/** An information criterion on the leave-one-out error. Its price for a term keeps chance from buying one. */
function scored(terms: Powers[], fit: LinearFit, { noise }: Family): Candidate {
  const count = fit.residual.length;
  const { squares, unchecked } = leaveOneOut(fit);
  const mean = (squares + unchecked * (UNCHECKED * noise) ** 2) / count;
  const oddities = terms.flat().filter((power) => power !== 0 && power !== 1).length;
  const odder = terms.flat().filter((power) => OTHER_EXPONENTS.includes(power)).length;
  const mixed = terms.filter((powers) => dimensionsIn(powers).length > 1).length;
  const price = (2 + Math.log(count)) * terms.length + TASTE * (oddities + odder + mixed);
  return { terms, fit, unchecked, score: count * Math.log(mean + noise ** 2) + price };
}

function candidateOf(wanted: readonly Powers[], family: Family): Candidate {
  let fit = emptyFit(family.data);
  const terms = wanted.filter((powers) => {
    const grown = withColumn(fit, family.columnOf(powers));
    fit = grown ?? fit;
    return grown;
  });
  return scored(terms, fit, family);
}

/** A term that one point fixes alone would fit anything, so only a first straight line may have such. */
function withEach(base: Candidate, terms: readonly Powers[], family: Family, mostUnchecked: number): Candidate[] {
  return terms
    .flatMap((powers) => {
      const fit = withColumn(base.fit, family.columnOf(powers));
      return fit ? [scored([...base.terms, powers], fit, family)] : [];
    })
    .filter(({ unchecked }) => unchecked <= mostUnchecked);
}

function powersOf(d: number, { exponents }: Family): Powers[] {
  return exponents[d].map((exponent) => exponents.map((_, k) => (k === d ? exponent : 0)));
}

function ratiosOf({ exponents }: Family): Powers[] {
  const all = range(exponents.length);
  return all
    .filter((below) => exponents[below].includes(-1))
    .flatMap((below) =>
      all
        .filter((above) => above !== below && exponents[above][0] === 1)
        .map((above) => all.map((d) => Number(d === above) - Number(d === below))),
    );
}

/** With one more term: a power of one dimension, a ratio of two, or the product of two terms that are there. */
function grown(law: Candidate, family: Family): Candidate[] {
  // Among so many choices of term, some would fit a few points by chance.
  if (law.terms.length >= Math.min(MOST_TERMS, family.data.length / 2 + 1)) return [];
  const products = law.terms.flatMap((a, k) =>
    law.terms
      .slice(0, k)
      .filter((b) => dimensionsIn(b).length > 0 && dimensionsIn(a).every((d) => b[d] === 0))
      .map((b) => a.map((power, d) => power + b[d]))
      .filter((powers) => dimensionsIn(powers).length <= 3),
  );
  const singles = family.exponents.flatMap((_, d) => powersOf(d, family));
  const known = new Set(law.terms.map(String));
  const fresh = [...singles, ...ratiosOf(family), ...products].filter(
    (powers) => !known.has(String(powers)) && known.add(String(powers)),
  );
  return withEach(law, fresh, family, law.unchecked);
}

/** Without one term, or with another exponent in it. */
function changed(law: Candidate, family: Family): Candidate[] {
  return law.terms.slice(Number(family.keepsConstant)).flatMap((powers) => {
    const rest = candidateOf(
      law.terms.filter((other) => other !== powers),
      family,
    );
    const others = dimensionsIn(powers).flatMap((d) =>
      family.exponents[d].filter((exponent) => exponent !== powers[d]).map((exponent) => powers.with(d, exponent)),
    );
    return [...(rest.terms.length > 0 ? [rest] : []), ...withEach(rest, others, family, law.unchecked)];
  });
}

const best = (laws: readonly Candidate[]): Candidate => leastBy(laws, ({ score }) => score);

function descend(start: Candidate, step: (law: Candidate) => Candidate[]): Candidate {
  for (let law = start; ; ) {
    const next = best([law, ...step(law)]);
    if (!(next.score < law.score - 1e-6)) return law;
    law = next;
  }
}

function firstOrder(family: Family): Candidate {
  const lines = family.exponents.flatMap((_, d) => powersOf(d, family).slice(0, 1));
  return candidateOf([family.exponents.map(() => 0), ...lines], family);
}

/** Of two bends that a law lacks, one alone may gain too little, so it also looks two terms ahead. */
function bestSum(family: Family): Candidate {
  const grow = (law: Candidate): Candidate[] => {
    const next = best(grown(law, family));
    return !next ? [] : next.score < law.score ? [next] : grown(next, family);
  };
  const prune = (law: Candidate): Candidate => descend(law, (one) => changed(one, family));
  const start = firstOrder(family);
  return best([start, prune(start)].map((from) => descend(from, (law) => [prune(descend(law, grow))])));
}

function remembered(columnOf: Family["columnOf"]): Family["columnOf"] {
  const columns = new Map<string, Float64Array>();
  return (powers) => {
    const column = columns.get(String(powers)) ?? columnOf(powers);
    columns.set(String(powers), column);
    return column;
  };
}

function choiceOf({ fit, score }: Candidate, terms: Term[]): Scored {
  const { squares, unchecked } = leaveOneOut(fit);
  const count = fit.residual.length;
  const error = unchecked < count ? Math.sqrt(squares / (count - unchecked)) : null;
  return { terms, error, score, misses: range(count).map((point) => missAt(fit, point)) };
}

/** The values all have one sign, and a dimension that is not positive throughout is left out. */
function asProduct(points: readonly number[][], values: readonly number[], noise: number): Scored {
  const logarithms = points.map((point) => point.map(Math.log));
  const family: Family = {
    data: Float64Array.from(values, (value) => Math.log(Math.abs(value))),
    columnOf: remembered((powers) => Float64Array.from(logarithms, (point) => termAt(powers, point))),
    exponents: points[0].map((_, d) => (points.every((point) => point[d] > 0) ? [1] : [])),
    noise,
    keepsConstant: true,
  };
  const law = descend(firstOrder(family), (one) => changed(one, family));
  const [logarithm, ...slopes] = coefficientsOf(law.fit);
  const powers = points[0].map((_, d) => sum(slopes.map((slope, k) => slope * law.terms[k + 1][d])));
  return choiceOf(law, [{ coefficient: Math.sign(values[0]) * Math.exp(logarithm), powers }]);
}

function asSum(points: readonly number[][], values: readonly number[], noise: number, exponents: number[][]): Scored {
  const sizes = sizesOf(values);
  const law = bestSum({
    data: Float64Array.from(values, (value, k) => value / sizes[k]),
    columnOf: remembered((powers) => Float64Array.from(points, (point, k) => termAt(powers, point) / sizes[k])),
    exponents,
    noise,
    // An exponent that came from the data has been paid for by no term.
    keepsConstant: exponents.some(([first]) => first < 0),
  });
  return choiceOf(
    law,
    coefficientsOf(law.fit).map((coefficient, k) => ({ coefficient, powers: law.terms[k] })),
  );
}

/**
 * Two sizes fit a line and a power alike. A value that rises gets the line, as an inductance does with a length. A
 * falling line would reach 0, which no element does, so there the product's `power` decides, to the nearest half.
 */
function exponentsFor(sizes: readonly number[], levels: number, power: number): number[] {
  if (levels < 3) return [power < -0.25 ? Math.round(2 * power) / 2 : 1];
  return [1, 2, ...(levels >= SIZES_FOR_CUBE ? [3] : []), ...(sizes.every((size) => size > 0) ? OTHER_EXPONENTS : [])];
}

/** `noise` is the values' own uncertainty, as a share of them. */
export function chooseLaw(points: readonly number[][], values: readonly number[], noise: number): Choice {
  const none = points[0].map(() => 0);
  if (values.every((value) => value === values[0]))
    return { terms: [{ coefficient: values[0], powers: none }], error: 0, misses: values.map(() => 0) };
  const columns = none.map((_, d) => points.map((point) => point[d]));
  const levels = columns.map((sizes) => new Set(sizes).size);
  const product = values.every((value) => value / values[0] > 0) ? asProduct(points, values, noise) : undefined;
  const powers = product?.terms[0].powers ?? none;
  const summed = asSum(
    points,
    values,
    noise,
    columns.map((sizes, d) => exponentsFor(sizes, levels[d], powers[d])),
  );
  const unproven = powers.filter((power, d) => power !== 0 && levels[d] < 3);
  const isFalling = unproven.length > 0 && unproven.every((power) => power < 0);
  return product && product.score + (isFalling ? -TASTE : TASTE) < summed.score ? product : summed;
}
