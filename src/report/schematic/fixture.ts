/** What stands between the cells and the ports, drawn outwards from the cells. */
import type { FixtureLayout, FixturePort } from "../../circuit/fixture/fixture.js";
import { formatQuantity } from "../../network/quantity.js";
import { scaleFor } from "../digits.js";
import { drawGround, drawPart, sizeOfPart } from "./branches.js";
import { addWire, type Part, valueText } from "./layout.js";
import type { Board } from "./stages.js";

export interface DrawnFixture {
  launch: FixtureLayout["launch"];
  /** In the cell's port order. A part that is 0 or left out is not there. */
  ports: Partial<FixturePort>[];
}

/** The same part of each port. A port that lacks it has no caption. */
interface Column {
  symbol: Part["symbol"];
  captionOf(port: Partial<FixturePort>): string[] | undefined;
}

const DIGITS = 3;
/** The wire before a shunt capacitor. */
const INSET = 14;

function columnsOutwards({ launch, ports }: DrawnFixture): Column[] {
  const textOf = (port: Partial<FixturePort>, part: keyof FixturePort, unit: string): string =>
    valueText(
      port[part] ?? 0,
      unit,
      scaleFor(
        unit,
        ports.map((each) => each[part] ?? 0),
      ),
      DIGITS,
    );
  const column = (symbol: Part["symbol"], name: string, part: keyof FixturePort, unit: string): Column => ({
    symbol,
    captionOf: (port) => (port[part] ? [name, textOf(port, part, unit)] : undefined),
  });
  const feed: Column = {
    symbol: "line",
    captionOf: (port) =>
      port.feedDelay
        ? [`feed, ${formatQuantity(port.feedImpedance ?? 50, "Ω", DIGITS)}`, textOf(port, "feedDelay", "s")]
        : undefined,
  };
  const pair = [column("L", "launch", "launchL", "H"), column("C", "launch", "launchC", "F")];
  return [feed, ...(launch === "shunt-first" ? pair : pair.toReversed()), column("line", "delay", "delay", "s")];
}

/** The left ports' (`end` 0) or the right ones' (1), from `x` on. Returns where they end. */
export function drawFixture({ sketch, rails }: Board, fixture: DrawnFixture, end: number, x: number): number {
  return columnsOutwards(fixture).reduce((inner, { symbol, captionOf }) => {
    const isHung = symbol === "C";
    const captions = rails.map((_, line) => captionOf(fixture.ports[2 * line + end] ?? {}));
    const sizes = captions.flatMap((caption) => (caption ? [sizeOfPart(caption, isHung)] : []));
    const width = Math.max(0, ...sizes.map(({ along, across }) => (isHung ? across : along)));
    const left = end === 0 ? inner - width : inner;
    rails.forEach(({ y, series, shunt }, line) => {
      const caption = captions[line];
      if (!caption || isHung) addWire(sketch, [left, y], [left + width, y]);
      else drawPart(symbol, caption, [left, y], width, { sketch, isHung, outward: series });
      if (!caption || !isHung) return;
      const depth = sizes[0].along + 6;
      drawPart(symbol, caption, [left + INSET, y], depth, { sketch, isHung, outward: shunt });
      drawGround(sketch, [left + INSET, y + shunt * depth], shunt);
    });
    return end === 0 ? left : left + width;
  }, x);
}
