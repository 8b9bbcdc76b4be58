/**
 * Splits a measured 2x-thru in two, as IEEE 370 describes for its method without impedance correction. What comes
 * back before a wave has been to the middle and returned is one half's own reflection. The rest follows from the
 * thru's S-parameters, if both halves transmit alike.
 */
import FFT from "fft.js";
import { Complex, ONE, ZERO } from "./complex.js";
import { renormalise, requireSingleEnded } from "./convert.js";
import { type Fixture, removeFixtures } from "./deembed.js";
import { CellfitError } from "./errors.js";
import {
  bandOf,
  interpolate,
  isComplete,
  labelOf,
  type Network,
  selectPorts,
  type Trace,
  traceOf,
  type Warning,
} from "./network.js";
import { range, sum, unwrapNear } from "./numbers.js";
import { formatBand, formatQuantity } from "./quantity.js";

const MOST_HARMONICS = 2 ** 15;

/** The thru's transmission as a magnitude and a phase that runs on from 0 Hz, in one complex logarithm. */
function logTransmission(thru: Network): { trace: Trace; delay: number } {
  const { frequency, values } = traceOf(thru, 1, 0);
  const back = traceOf(thru, 0, 1).values;
  let phase = 0;
  const logs = values.map((value, k) => {
    const { re, im } = value.plus(back[k]).scaled(0.5).log();
    phase = unwrapNear(im, phase);
    return new Complex(re, phase);
  });
  const middle = Math.max(1, logs.length >> 1);
  const delay = (logs[0].im - logs[middle].im) / (2 * Math.PI * (frequency[middle] - frequency[0]));
  const turns = new Complex(0, unwrapNear(logs[0].im, -2 * Math.PI * frequency[0] * delay) - logs[0].im);
  return { trace: { frequency, values: logs.map((log) => log.plus(turns)) }, delay };
}

/** The part of a reflection that returns before `time`, on a harmonic grid from 0 Hz. */
function gated(reflection: Trace, time: number): Trace {
  const [low, high] = [reflection.frequency[0], reflection.frequency[reflection.frequency.length - 1]];
  const harmonics = Math.min(MOST_HARMONICS, Math.round((high * (reflection.frequency.length - 1)) / (high - low)));
  const step = high / harmonics;
  const size = 2 ** Math.ceil(Math.log2(8 * harmonics));
  const first = reflection.values[0];
  const measured = (k: number): Complex =>
    k * step < low
      ? new Complex(first.re * ((k * step) / low) ** 2, (first.im * k * step) / low)
      : interpolate(reflection, k * step);
  const last = measured(harmonics);
  const mirror = Complex.polar(1, 2 * last.arg());
  const spectrum = new Float64Array(2 * size);
  const extra = harmonics >> 1;
  for (let k = 1; k <= harmonics + extra; k++) {
    // Past the sweep the trace runs on as its mirror image and fades, which keeps the band edge from ringing.
    const { re, im } = measured(Math.min(k, 2 * harmonics - k));
    const fade = Math.cos((Math.PI / 2) * ((k - harmonics) / extra)) ** 2;
    const value = k <= harmonics ? new Complex(re, im) : new Complex(re, -im).times(mirror).scaled(fade);
    value.store(spectrum, 2 * k);
    new Complex(value.re, -value.im).store(spectrum, 2 * (size - k));
  }
  const fft = new FFT(size);
  const impulse = new Float64Array(2 * size);
  fft.inverseTransform(impulse, spectrum);
  // Nothing returns before it is sent, and that fixes the value at 0 Hz.
  const early = range(size / 8).map((k) => impulse[2 * (size - size / 16 - 1 - k)]);
  const offset = sum(early) / early.length;
  const [end, rise] = [time * step * size, size / harmonics];
  for (let k = 0; k < size; k++) {
    const share = k >= size - Math.max(end, 4 * rise) ? 1 : Math.min(1, Math.max(0, 0.5 + (end - k) / (2 * rise)));
    impulse[2 * k] = share * (impulse[2 * k] - offset);
  }
  fft.transform(spectrum, impulse);
  const kept = range(harmonics + 1);
  return { frequency: kept.map((k) => k * step), values: kept.map((k) => Complex.at(spectrum, 2 * k)) };
}

/** The gate leaves a half ending in its own line. This refers that end to the analyser's reference. */
function withStep({ outer, inner, through }: Fixture, mismatch: number): Fixture {
  const bounce = ONE.over(ONE.plus(inner.scaled(mismatch)));
  return {
    outer: outer.minus(through.times(through).times(bounce).scaled(mismatch)),
    inner: inner.plus(new Complex(mismatch)).times(bounce),
    through: through.times(bounce).scaled(Math.sqrt(1 - mismatch * mismatch)),
  };
}

/** The left and the right half at any frequency of the thru's band. */
function split(thru: Network, warnings: Warning[]): (frequency: number) => Fixture[] {
  const { trace, delay } = logTransmission(thru);
  const reflections = [traceOf(thru, 0, 0), traceOf(thru, 1, 1)];
  const [low, high] = bandOf(thru);
  const step = (high - low) / (thru.frequency.length - 1);
  const canGate = delay * high >= 2 && delay * low <= 0.15 && delay * step <= 0.15;
  if (!canGate) {
    warnings.push({
      code: "thru-not-gated",
      message: `The sweep of ${labelOf(thru)} cannot resolve its ${formatQuantity(delay, "s", 3)} in time, so each half is taken as symmetric in itself. That is exact for a uniform line, and not for a mismatched connector; a longer thru or a sweep from near 0 Hz to a higher frequency mends it.`,
    });
  }
  const outers = canGate ? reflections.map((reflection) => gated(reflection, delay)) : undefined;
  const mismatch = outers ? (outers[0].values[0].re + outers[1].values[0].re) / 2 : 0;
  return (frequency) => {
    const log = interpolate(trace, frequency);
    const s21 = log.exp();
    const own = reflections.map((reflection) => interpolate(reflection, frequency));
    const mean = own[0].plus(own[1]).scaled(0.5);
    const symmetric = ONE.plus(s21).abs() < 1e-9 ? ZERO : mean.over(ONE.plus(s21));
    const outer = own.map((value, side) =>
      outers ? interpolate(outers[side], frequency) : symmetric.plus(value).minus(mean),
    );
    const inner = [1, 0].map((other) => own[other].minus(outer[other]).over(s21));
    const through = log
      .scaled(0.5)
      .exp()
      .times(ONE.minus(inner[0].times(inner[1])).sqrt());
    return [0, 1].map((side) => withStep({ outer: outer[side], inner: inner[side], through }, mismatch));
  };
}

function checkThru(network: Network, thru: Network): void {
  requireSingleEnded(thru);
  const fail = (cause: string): Error => new CellfitError(`${labelOf(thru)}: ${cause}`);
  if (
    (thru.ports !== 2 && (thru.ports !== 4 || network.ports !== 4)) ||
    thru.magnitudeOnly ||
    !isComplete(thru) ||
    thru.frequency.length < 8
  ) {
    throw fail(
      "a 2x-thru is a whole two-port (or a four-port, for a four-port board) with its phases, of at least 8 points.",
    );
  }
  const [own, needed] = [bandOf(thru), bandOf(network)];
  if (own[0] > needed[0] * (1 + 1e-12) || own[1] < needed[1] * (1 - 1e-12)) {
    throw fail(
      `the thru runs from ${formatBand(own)}, and ${labelOf(network)} from ${formatBand(needed)}. Give a --band that both cover.`,
    );
  }
}

/** `order` lists the network's ports as in, out, in, out. The left half leaves each in, and the right half each out. */
export function removeThru(input: Network, thru: Network, order: readonly number[]): Network {
  checkThru(input, thru);
  const network = renormalise(input, input.z0[0]);
  const warnings = [...network.warnings];
  const lines =
    thru.ports === 2 ? [[1, 2]] : range(order.length >> 1).map((line) => order.slice(2 * line, 2 * line + 2));
  const halves = lines.map((ports) => {
    const line = renormalise(selectPorts(thru, ports), network.z0[0]);
    const { values } = traceOf(line, 1, 0);
    if (values[0].abs() > 0.3 && values.every((value) => value.abs() > 0)) return split(line, warnings);
    throw new CellfitError(
      `${labelOf(thru)}: ports ${ports.join(" and ")} pass too little to be a thru. Check the file, and --ports.`,
    );
  });
  const cell = removeFixtures(network, (point, port) => {
    const place = order.includes(port + 1) ? order.indexOf(port + 1) : port;
    return (halves[place >> 1] ?? halves[0])(network.frequency[point])[place % 2];
  });
  return {
    ...cell,
    warnings: warnings.filter((warning, k) => warnings.findIndex(({ message }) => message === warning.message) === k),
  };
}
