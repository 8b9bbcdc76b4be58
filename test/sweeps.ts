import { fit, simulate } from "../src/index.js";
import { open } from "./helpers.js";

const VALUES = { L_R: 6e-9, C_L: 1e-12, L_L: 3e-9, C_R: 2.4e-12 };

export function fittedCase(model, values) {
  return fit(simulate({ model, values }, { band: [3e8, 3e9], points: 41 }), { model }).cases[0];
}

const crlh = fittedCase("crlh", VALUES);

/** L_L follows a stub's length m, and C_L a gap g. */
export const stubAndGap = ({ m, g }) => ({ ...VALUES, C_L: 0.25e-12 / g, L_L: (0.5 + 0.5 * m) * 1e-9 });

export const grid = (ms = [2, 5, 8, 11], gs = [0.2, 0.25, 0.3]) => ms.flatMap((m) => gs.map((g) => ({ m, g })));

export function casesAt(points, law = stubAndGap, like = crlh) {
  return points.map((point) => {
    const optimized = { ...like.optimized, ...law(point) };
    const uncertainty = Object.fromEntries(Object.entries(optimized).map(([name, value]) => [name, 1e-4 * value]));
    const name = Object.entries(point).map(([key, size]) => `${key}=${size}`);
    return { ...like, name: name.join(" "), optimized, uncertainty };
  });
}

export const resonance = (l, c) => 1 / (2 * Math.PI * Math.sqrt(l * c));

/** The circuit of the sweep in data/s2p. */
export const SWEEP_FORM = { model: "crlh", host: "distributed", band: [0.3e9, 2.3e9] };

/** The fit of a simulated cell that is not in that sweep. */
export const unseen = (name) => fit(open(`test/samples/tuned/${name}.s2p`), SWEEP_FORM).cases[0];
