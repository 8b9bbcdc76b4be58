/** A case with a fixture and dispersive loss, built by hand, and the data that it describes. */

import { parametersOf } from "../src/circuit/cell.js";
import { fit, simulate } from "../src/index.js";
import { Complex, ONE, ZERO } from "../src/network/complex.js";
import { BAND, valuesFor } from "./helpers.js";

const PORT = {
  delay: 30e-12,
  launchC: 0.2e-12,
  launchL: 0.4e-9,
  feedDelay: 80e-12,
  feedImpedance: 55,
  feedConductorLoss: 0,
  feedDielectricLoss: 0,
};

export function fixtureFor(ports, changes = {}) {
  return {
    launch: "shunt-first",
    parts: { delay: "port", launchC: "all", launchL: "all", feedDelay: "line", feedImpedance: "all" },
    referenceFrequency: 1e9,
    z0: 50,
    ports: Array.from({ length: ports }, (_, k) => ({ ...PORT, delay: PORT.delay + k * 5e-12 })),
    uncertainty: Array(ports).fill({ delay: 0.2e-12, launchC: 0.003e-12 }),
    ...changes,
  };
}

export function caseFor(model, cells = 1) {
  const values = valuesFor(model);
  const [entry] = fit(simulate({ model, values, cells }, { band: BAND, points: 61 }), { model, cells }).cases;
  return { ...entry, optimized: values, fixture: fixtureFor(entry.ports.length) };
}

export function withLoss(entry) {
  const losses = parametersOf({ model: entry.model, dispersive: true }).filter(({ role }) => role === "loss");
  const zeros = Object.fromEntries(losses.map(({ name }) => [name, 0]));
  const seen = { Rs_R: 0.3, tan_delta: 0.02 };
  return {
    ...entry,
    dispersive: true,
    referenceFrequency: 1e9,
    units: { ...entry.units, ...Object.fromEntries(losses.map(({ name, unit }) => [name, unit])) },
    optimized: { ...entry.optimized, ...zeros, ...seen },
    uncertainty: { ...entry.uncertainty, ...zeros, Rs_R: 0.002, tan_delta: 1e-4 },
    absent: Object.keys(zeros).filter((name) => !(name in seen)),
    quality: { L_R: 48.17 },
  };
}

const j = (size) => new Complex(0, size);
const series = (z) => [ONE, z, ZERO, ONE];
const shunt = (y) => [ONE, ZERO, y, ONE];

function line(impedance, angle) {
  const cos = new Complex(Math.cos(angle), 0);
  return [cos, j(impedance * Math.sin(angle)), j(Math.sin(angle) / impedance), cos];
}

function chain([a, b, c, d], [e, f, g, h]) {
  const dot = (p, q, r, s) => p.times(q).plus(r.times(s));
  return [dot(a, e, b, g), dot(a, f, b, h), dot(c, e, d, g), dot(c, f, d, h)];
}

/** S11 and S21 of lossless CRLH T cells behind feeds and a fixture, from the textbook's chain matrices alone. */
export function byChainMatrices({ optimized: { L_R, C_L, L_L, C_R }, fixture, feeds = [0, 0], cells }, frequency, z0) {
  const w = 2 * Math.PI * frequency;
  const side = (k) => {
    const { delay, launchC, launchL, feedDelay, feedImpedance } = fixture.ports[k];
    const launch = [shunt(j(w * launchC)), series(j(w * launchL))];
    if (fixture.launch === "series-first") launch.reverse();
    return [line(fixture.z0, w * (feeds[k] + delay)), ...launch, line(feedImpedance, w * feedDelay)];
  };
  const arm = series(j((w * L_R - 1 / (w * C_L)) / 2));
  const cell = [arm, shunt(j(w * C_R - 1 / (w * L_L))), arm];
  const [a, b, c, d] = [...side(0), ...Array(cells).fill(cell).flat(), ...side(1).reverse()].reduce(chain);
  const [bz, cz] = [b.times(new Complex(1 / z0, 0)), c.times(new Complex(z0, 0))];
  const sum = a.plus(bz).plus(cz).plus(d);
  const [s11, s21] = [a.plus(bz).minus(cz).minus(d).over(sum), new Complex(2, 0).over(sum)];
  return [s11.re, s11.im, s21.re, s21.im];
}
