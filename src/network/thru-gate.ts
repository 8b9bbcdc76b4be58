/** A half's own reflection by time gating, as IEEE 370 describes for its method without impedance correction. */
import FFT from "fft.js";
import { Complex } from "./complex.js";
import { interpolate, type Trace } from "./network.js";
import { range, sum } from "./numbers.js";

const MOST_HARMONICS = 2 ** 15;

/** The part of a reflection that returns before `time`, on a harmonic grid from 0 Hz. */
export function gated(reflection: Trace, time: number): Trace {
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
