/** The rms error of values that the user is trying, as a fit would report it. */
import type { Circuit, Values } from "../../circuit/circuit.js";
import { type ExtractedCase, isFitted } from "../../io/result.js";
import { crop, fewerPoints, type Network } from "../../network/network.js";
import { modelOf } from "../../report/plot/fit-figures.js";

/** Enough for two digits, and few enough to follow a slider. */
const MOST_POINTS = 401;

export function misfitFor(entry: ExtractedCase, circuit: Circuit, whole: Network): (values: Values) => number {
  const data = fewerPoints(crop(whole, entry.band), MOST_POINTS);
  const isMagnitude = data.magnitudeOnly || (isFitted(entry) && entry.magnitudeOnly);
  return (values) => {
    const { s } = modelOf(entry, circuit, values, data.frequency, data);
    let [squares, count] = [0, 0];
    for (let i = 0; i < s.length; i += 2) {
      if (Number.isNaN(data.s[i])) continue;
      squares += isMagnitude
        ? (Math.hypot(s[i], s[i + 1]) - Math.hypot(data.s[i], data.s[i + 1])) ** 2
        : (s[i] - data.s[i]) ** 2 + (s[i + 1] - data.s[i + 1]) ** 2;
      count++;
    }
    return Math.sqrt(squares / count);
  };
}
