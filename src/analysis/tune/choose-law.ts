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

interface Family {
  data: Float64Array;
  columnOf(powers: Powers): Float64Array;
  /** The exponents that each dimension may have. */
  exponents: number[][];
  /** Errors below this are not worth a term. */
  noise: number;
}

interface Candidate {
  terms: Powers[];
  fit: LinearFit;
  unchecked: number;
  score: number;
}

const WHOLE_EXPONENTS = [1, 2, 3];
const OTHER_EXPONENTS = [-1, 0.5];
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
  const price = (2 + Math.log(count)) * terms.length + TASTE * (oddities + odder);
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

/** With one more term: a power of one dimension, or the product of two terms that are there. */
function grown(law: Candidate, family: Family): Candidate[] {
  if (law.terms.length >= MOST_TERMS) return [];
  const products = law.terms.flatMap((a, k) =>
    law.terms
      .slice(0, k)
      .filter((b) => dimensionsIn(b).length > 0 && dimensionsIn(a).every((d) => b[d] === 0))
      .map((b) => a.map((power, d) => power + b[d]))
      .filter((powers) => dimensionsIn(powers).length <= 3),
  );
  const singles = family.exponents.flatMap((_, d) => powersOf(d, family));
  const known = new Set(law.terms.map(String));
  const fresh = [...singles, ...products].filter((powers) => !known.has(String(powers)) && known.add(String(powers)));
  return withEach(law, fresh, family, law.unchecked);
}

/** Without one term, or with another exponent in it. */
function changed(law: Candidate, family: Family, from = 0): Candidate[] {
  return law.terms.slice(from).flatMap((powers) => {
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

function choiceOf({ fit }: Candidate, terms: Term[]): Choice {
  const { squares, unchecked } = leaveOneOut(fit);
  const count = fit.residual.length;
  const error = unchecked < count ? Math.sqrt(squares / (count - unchecked)) : null;
  return { terms, error, misses: range(count).map((point) => missAt(fit, point)) };
}

/** `noise` is the values' own uncertainty, as a share of them. */
export function chooseLaw(points: readonly number[][], values: readonly number[], noise: number): Choice {
  const none = points[0].map(() => 0);
  if (values.every((value) => value === values[0]))
    return { terms: [{ coefficient: values[0], powers: none }], error: 0, misses: values.map(() => 0) };
  const sizes = sizesOf(values);
  const levels = none.map((_, d) => new Set(points.map((point) => point[d])).size);
  const isPositive = none.map((_, d) => points.every((point) => point[d] > 0));
  const asSum = bestSum({
    data: Float64Array.from(values, (value, k) => value / sizes[k]),
    columnOf: remembered((powers) => Float64Array.from(points, (point, k) => termAt(powers, point) / sizes[k])),
    exponents: levels.map((count, d) =>
      count < 3 ? [1] : [...WHOLE_EXPONENTS, ...(isPositive[d] ? OTHER_EXPONENTS : [])],
    ),
    noise,
  });
  const summed = coefficientsOf(asSum.fit).map((coefficient, k) => ({ coefficient, powers: asSum.terms[k] }));
  const sign = Math.sign(values[0]);
  if (!values.every((value) => sign * value > 0)) return choiceOf(asSum, summed);

  const logarithms = points.map((point) => point.map(Math.log));
  const family: Family = {
    data: Float64Array.from(values, (value) => Math.log(sign * value)),
    columnOf: remembered((powers) => Float64Array.from(logarithms, (point) => termAt(powers, point))),
    exponents: isPositive.map((positive) => (positive ? [1] : [])),
    noise,
  };
  const asProduct = descend(firstOrder(family), (law) => changed(law, family, 1));
  const [logarithm, ...slopes] = coefficientsOf(asProduct.fit);
  const powers = none.map((_, d) => sum(slopes.map((slope, k) => slope * asProduct.terms[k + 1][d])));
  // Two sizes of a dimension fit a line and a power alike. A falling line would reach 0, which no element does.
  const isFalling = powers.some((power, d) => power < 0 && levels[d] < 3);
  const isRising = powers.some((power, d) => power > 0 && levels[d] < 3);
  return asProduct.score + (isFalling && !isRising ? -TASTE : TASTE) < asSum.score
    ? choiceOf(asProduct, [{ coefficient: sign * Math.exp(logarithm), powers }])
    : choiceOf(asSum, summed);
}
