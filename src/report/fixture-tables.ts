/** What a fit found between the analyser and the cells. */
import {
  FIXTURE_PARTS,
  type Fixture,
  type FixturePart,
  type FixtureValue,
  PART_NAMES,
  valuesIn,
} from "../circuit/fixture/fixture.js";
import type { ExtractedCase } from "../io/result.js";
import { leastBy, range } from "../network/numbers.js";
import { formatHz } from "../network/quantity.js";
import { type Scale, scaleFor, significant, withDeviation } from "./digits.js";
import { NOTHING, type Table, withUnit } from "./document.js";

export type WithFixture = Pick<ExtractedCase, "name" | "ports" | "fixture">;

/** A fixture, the cases that have it, and what their file calls its ports. */
interface Owned {
  fixture: Fixture;
  names: string[];
  numbers: number[];
}

const LAUNCHES: Record<Fixture["launch"], string> = {
  "shunt-first": "shunt C, then series L",
  "series-first": "series L, then shunt C",
};

/** The boards of a joint fit have one. */
function distinctFixtures(cases: readonly WithFixture[]): Owned[] {
  const found = new Map<string, Owned>();
  for (const { name, ports, fixture } of cases) {
    if (!fixture) continue;
    const key = JSON.stringify(fixture);
    const owned = found.get(key) ?? { fixture, names: [], numbers: [] };
    owned.names.push(name);
    if (owned.numbers.length === 0 && ports.length === fixture.ports.length) owned.numbers = ports;
    found.set(key, owned);
  }
  return [...found.values()];
}

/** From the analyser inwards. */
function partsOf({ launch, parts }: Fixture): FixturePart[] {
  const swapped: Partial<Record<FixturePart, FixturePart>> =
    launch === "series-first" ? { launchC: "launchL", launchL: "launchC" } : {};
  return PART_NAMES.map((part) => swapped[part] ?? part).filter((part) => parts[part]);
}

function launchOf({ launch, parts }: Fixture): string | undefined {
  return parts.launchC && parts.launchL ? LAUNCHES[launch] : undefined;
}

function scaleOf(part: FixturePart, fixtures: readonly Fixture[]): Scale {
  return scaleFor(
    FIXTURE_PARTS[part].unit,
    fixtures.flatMap(({ ports }) => ports.map((port) => port[part])),
  );
}

function labelOf(part: FixturePart, { unit }: Scale, { referenceFrequency }: Fixture): string {
  const at = part === "feedConductorLoss" ? ` at ${formatHz(referenceFrequency)}` : "";
  return withUnit(FIXTURE_PARTS[part].label + at, unit);
}

/** The largest groups of ports within which every part is the same. */
function groupsOf(fixture: Fixture): number[][] {
  const values = valuesIn(fixture, fixture.ports.length);
  if (values.length === 0) return [];
  const { part } = leastBy(values, ({ ports }) => ports.length);
  return values.filter((value) => value.part === part).map(({ ports }) => ports);
}

function nameOfPorts(group: readonly number[], { fixture, numbers }: Owned): string {
  if (group.length === fixture.ports.length) return "every port";
  return `${group.length > 1 ? "ports" : "port"} ${group.map((port) => numbers[port] ?? port + 1).join(" and ")}`;
}

function tableOf(owned: Owned, isOnly: boolean): Table {
  const { fixture, names } = owned;
  const groups = groupsOf(fixture);
  const values = valuesIn(fixture, fixture.ports.length);
  const rows = partsOf(fixture).map((part) => {
    const scale = scaleOf(part, [fixture]);
    const isFirst = (port: number): boolean =>
      values.some((value: FixtureValue) => value.part === part && value.ports[0] === port);
    const cells = groups.map(([port]) => {
      if (!isFirst(port)) return "the same";
      const [value, sigma] = [fixture.ports[port][part], fixture.uncertainty?.[port]?.[part] ?? 0];
      return sigma > 0 ? withDeviation(value / scale.scale, sigma / scale.scale) : significant(value / scale.scale, 4);
    });
    return [labelOf(part, scale, fixture), ...cells];
  });
  const launch = launchOf(fixture);
  return {
    title: `Fixture${isOnly ? "" : ` of ${names.join(", ")}`}, from the analyser inwards${launch ? ` (launch: ${launch})` : ""}`,
    head: ["Part", ...groups.map((group) => nameOfPorts(group, owned))],
    rows,
  };
}

/** A table for each fixture, with a column for each group of ports. */
export function fixtureTables(cases: readonly WithFixture[]): Table[] {
  return distinctFixtures(cases)
    .map((owned) => tableOf(owned, owned.names.length === cases.length))
    .filter(({ rows }) => rows.length > 0);
}

/** For a lot: one table, with a row for each group of ports of each fixture. */
export function fixtureRows(cases: readonly WithFixture[]): Table[] {
  const all = distinctFixtures(cases);
  if (all.length < 2) return fixtureTables(cases);
  const fixtures = all.map(({ fixture }) => fixture);
  const columns = PART_NAMES.filter((part) => fixtures.some(({ parts }) => parts[part])).map((part) => ({
    part,
    ...scaleOf(part, fixtures),
  }));
  const rows = all.flatMap((owned) =>
    groupsOf(owned.fixture).map((group) => [
      `${owned.names.join(", ")}, ${nameOfPorts(group, owned)}`,
      ...columns.map(({ part, scale }) =>
        owned.fixture.parts[part] ? significant(owned.fixture.ports[group[0]][part] / scale, 4) : NOTHING,
      ),
      launchOf(owned.fixture) ?? NOTHING,
    ]),
  );
  const labels = columns.map(({ part, unit }) => withUnit(FIXTURE_PARTS[part].label, unit));
  return [{ title: "Fixtures", head: ["Case", ...labels, "Launch"], rows }];
}

/** One number of a fixture in a CSV. It is left out where the part is not there. */
export interface FixtureField {
  /** The part's key in the result file, and its port in the cell's order: launchC_1. */
  name: string;
  unit: string;
  value(fixture?: Fixture): number | undefined;
  sigma(fixture?: Fixture): number | undefined;
}

export function fixtureFields(ports: number): FixtureField[] {
  return PART_NAMES.flatMap((part) =>
    range(ports).map(
      (port): FixtureField => ({
        name: `${part}_${port + 1}`,
        unit: FIXTURE_PARTS[part].unit,
        value: (fixture) => fixture?.parts[part] && fixture.ports[port]?.[part],
        sigma: (fixture) => fixture?.uncertainty?.[port]?.[part],
      }),
    ),
  );
}

export function mostFixturePorts(cases: readonly WithFixture[]): number {
  return cases.reduce((most, { fixture }) => Math.max(most, fixture?.ports.length ?? 0), 0);
}
