import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import fc from "fast-check";
import { afterAll, expect } from "vitest";
import { TABLE_2, TABLE_3 } from "../scripts/thesis/tables.js";
import { parametersOf } from "../src/circuit/cell.js";
import { CHUNK } from "../src/circuit/chunk.js";
import { valueList } from "../src/circuit/circuit.js";
import { linesOf } from "../src/circuit/models/catalogue.js";
import { joinParts, read } from "../src/index.js";

export const MAIN = resolve("dist/cli/main.js");
export const BAND = [1e8, 3e9];
export const LOSS = { R_R: 0.8, G_R: 2e-4, R_G: 0.5, G_G: 1e-4 };
export const BOARD = { near: [1, 3], far: [1, 4], generator: [1, 2], receptor: [3, 4] };

export const example = (name) => resolve("data/s2p", name);
export const open = (path) => read(readFileSync(path), { name: path })[0];
export const load = (name) => open(example(name));
export const codes = ({ warnings }) => warnings.map(({ code }) => code);

export const board7 = () =>
  joinParts(Object.entries(BOARD).map(([part, ports]) => ({ network: load(`board7-${part}.s2p`), ports })));

/** The thesis's values, as far as this model has them. */
export function valuesFor(model, loss = false) {
  const table = { ...(model.endsWith("csrr") ? TABLE_3 : TABLE_2[0]), ...LOSS };
  return Object.fromEntries(parametersOf({ model, loss }).map(({ name }) => [name, table[name]]));
}

/** Each line's typical values, the generator's a little higher, and a weak coupling. */
export function pairValues(model) {
  const [generator, receptor] = linesOf(model).map(({ typical }) => typical);
  const higher = Object.fromEntries(Object.entries(generator).map(([name, value]) => [name, 1.15 * value]));
  const all = { ...higher, ...receptor, L_GR: 1e-10, C_GR: 4e-14 };
  return Object.fromEntries(parametersOf({ model }).map(({ name }) => [name, all[name]]));
}

/** More or fewer runs of a property than usual. They still grow with FC_RUNS. */
export const runsTimes = (k) => ({ numRuns: Math.ceil(k * fc.readConfigureGlobal().numRuns) });

export const factor = (most) => fc.integer({ min: -1000, max: 1000 }).map((step) => most ** (step / 1000));

/** Each value up to a factor of 2 from the given one. */
export const near = (values) =>
  fc.record(Object.fromEntries(Object.entries(values).map(([name, value]) => [name, factor(2).map((k) => k * value)])));

export function expectWithin(found, wanted, share, mutualShare = share) {
  for (const [name, value] of Object.entries(wanted)) {
    expect(Math.abs(found[name] / value - 1), `${name}: ${found[name]} for ${value}`).toBeLessThanOrEqual(
      name.endsWith("_GR") ? mutualShare : share,
    );
  }
}

/** NaN unless both have their gaps in the same places. */
export function largestGap(a, b) {
  expect(a.length).toBe(b.length);
  return Array.from(a).reduce(
    (most, value, i) => (Object.is(value, b[i]) ? most : Math.max(most, Math.abs(value - b[i]))),
    0,
  );
}

/** Against central differences. */
export function expectExactSlopes(circuit, values) {
  const list = valueList(circuit, values);
  const frequency = Float64Array.of(3e8, 1.1e9, 2.7e9);
  const used = (block) => [...block].filter((_, i) => i % (2 * CHUNK) < 6);
  const slopes = circuit.respond(list, frequency, 50, true).slopes.map(used);
  list.forEach((value, p) => {
    const [up, down] = [1 + 1e-6, 1 - 1e-6].map((k) =>
      used(circuit.respond(list.with(p, value * k), frequency, 50, false).value),
    );
    expect(
      largestGap(
        up.map((high, i) => (high - down[i]) / 2e-6),
        slopes[p].map((slope) => slope * value),
      ),
    ).toBeLessThan(1e-6);
  });
}

export function entry({ s, ports }, point, row, column) {
  const i = 2 * ((point * ports + row - 1) * ports + column - 1);
  return [s[i] + 0, s[i + 1] + 0];
}

/** A folder that goes when the file's tests are done. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "cellfit-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The built command in a process of its own. `command` in command.ts is much cheaper. */
export function cellfit(args, cwd?) {
  return spawnSync(process.execPath, [MAIN, ...args], { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
}

export const setFlag = (values) =>
  Object.entries(values)
    .map(([name, value]) => `${name}=${value}`)
    .join(",");
