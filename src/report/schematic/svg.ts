/** A schematic's layout as SVG. */
import type { Values } from "../../circuit/circuit.js";
import { INK, svgDocument, text } from "../plot/text.js";
import { BODY, type Box, type Label, type Layout, type Part, type Point, type Segment } from "./layout.js";
import { type Drawable, layoutOf } from "./schematic.js";

/** Each is BODY long, and starts at the origin. */
const SYMBOLS = {
  L: "a3.5,5 0 0 1 7,0a3.5,5 0 0 1 7,0a3.5,5 0 0 1 7,0a3.5,5 0 0 1 7,0",
  C: "h11m0,-9v18m6,0v-18m0,9h11",
  R: "l2.3,-5l4.7,10l4.7,-10l4.7,10l4.7,-10l4.7,10l2.2,-5",
};
const LINE_LEAD = 8;
const PORT_RADIUS = 3;

function lengthOf({ from, to }: Segment): number {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}

/** A path that runs along the x axis, turned to lie on the segment. */
function along({ from, to }: Segment, d: string): string {
  const turn = Math.round((Math.atan2(to[1] - from[1], to[0] - from[0]) * 180) / Math.PI);
  return `<path d="M0,0${d}" transform="translate(${from})${turn ? ` rotate(${turn})` : ""}"/>`;
}

function partSvg(part: Part): string {
  if (part.symbol === "line") {
    const box = lengthOf(part) - 2 * LINE_LEAD;
    return along(part, `h${LINE_LEAD}m0,-7h${box}v14h${-box}zm${box},7h${LINE_LEAD}`);
  }
  const lead = (lengthOf(part) - BODY) / 2;
  return along(part, `h${lead}${SYMBOLS[part.symbol]}h${lead}`);
}

function groundSvg(ground: Segment): string {
  return along(ground, `h${lengthOf(ground) - 8}m0,-9v18m4,-15v12m4,-9v6`);
}

const segmentPath = ({ from, to }: Segment): string => `M${from}L${to}`;
const boxPath = ({ left, top, right, bottom }: Box): string => `M${left},${top}H${right}V${bottom}H${left}Z`;
/** A round cap makes the dot, so that it takes the strokes' colour on a dark page too. */
const dotPath = (at: Point): string => `M${at}h0.01`;

function path(pieces: readonly string[], attributes = ""): string {
  return pieces.length > 0 ? `<path d="${pieces.join("")}"${attributes && ` ${attributes}`}/>` : "";
}

/** The ring lies beyond the wire's end. */
function portSvg([x, y]: Point, { left, right }: Box): string {
  return `<circle cx="${x + (2 * x > left + right ? PORT_RADIUS : -PORT_RADIUS)}" cy="${y}" r="${PORT_RADIUS}"/>`;
}

function labelSvg({ at: [x, y], text: content, anchor, isSmall }: Label): string {
  const attributes = [anchor !== "start" && `text-anchor="${anchor}"`, isSmall && 'font-size="10.5"'];
  return text(x, y, content, attributes.filter(Boolean).join(" "));
}

export function layoutSvg(layout: Layout): string {
  const { left, top, right, bottom } = layout.bounds;
  const xs = layout.ports.map(([x]) => x);
  const between = { ...layout.bounds, left: Math.min(...xs), right: Math.max(...xs) };
  const strokes = [
    path(layout.wires.map(segmentPath)),
    ...layout.parts.map(partSvg),
    ...layout.grounds.map(groundSvg),
    ...layout.ports.map((port) => portSvg(port, between)),
    path(layout.junctions.map(dotPath), 'stroke-width="5"'),
    path(layout.couplingDots.map(dotPath), 'stroke-width="3.6"'),
    path(layout.links.map(segmentPath), 'stroke-width="1" stroke-dasharray="1.5 3.5"'),
    path(layout.frames.map(boxPath), 'stroke-width="0.8" stroke-dasharray="5 4" stroke-opacity="0.6"'),
  ];
  const pen = `class="ink" stroke="${INK}" stroke-width="1.3" fill="none" stroke-linejoin="round" stroke-linecap="round"`;
  return svgDocument(right - left, bottom - top, layout.title, [
    `<g transform="translate(${-left},${-top})">`,
    `<g ${pen}>${strokes.join("")}</g>`,
    ...layout.labels.map(labelSvg),
    "</g>",
  ]);
}

/** Empty for a netlist that is no ladder. */
export function schematicSvg(entry: Drawable, values: Values): string {
  const layout = layoutOf(entry, values);
  return layout ? layoutSvg(layout) : "";
}
