/** A schematic's layout for LaTeX's circuitikz. */

import { splitSymbol } from "../document.js";
import { latex } from "../latex-text.js";
import type { Label, Layout, Part, Point, Segment } from "./layout.js";

/** The layout's pixel in centimetres, at which its text is 8 points tall. */
const PIXEL = 0.025;
const BIPOLES: Record<Part["symbol"], string> = {
  L: "cute inductor",
  C: "capacitor",
  R: "american resistor",
  line: "TL",
};
const ANCHORS: Record<Label["anchor"], string> = { start: "base west", middle: "base", end: "base east" };

const at = ([x, y]: Point): string => `(${Number((PIXEL * x).toFixed(4))},${Number((-PIXEL * y).toFixed(4))})`;
const line = ({ from, to }: Segment): string => `${at(from)} -- ${at(to)}`;

/** Words such as L_R are set as symbols, and all else as text. */
function set(text: string): string {
  const pieces = text.split(/(\w+)/).map((piece) => {
    const [base, subscript] = /^\w+$/.test(piece) ? splitSymbol(piece) : [piece, ""];
    return subscript ? `$${base}_{\\mathrm{${subscript}}}$` : latex(piece);
  });
  return pieces.join("");
}

/** It shrinks to the line's width if it is wider, so it needs no change in a column or on a page. */
export function layoutTikz(layout: Layout): string {
  const commands = [
    ...layout.wires.map((wire) => `\\draw ${line(wire)};`),
    ...layout.parts.map(({ symbol, from, to }) => `\\draw ${at(from)} to[${BIPOLES[symbol]}] ${at(to)};`),
    ...layout.grounds.map(
      ({ from, to }) => `\\node[ground${to[1] < from[1] ? ", rotate=180" : ""}] at ${at(from)} {};`,
    ),
    ...layout.ports.map((port) => `\\node[ocirc] at ${at(port)} {};`),
    ...layout.junctions.map((junction) => `\\node[circ] at ${at(junction)} {};`),
    ...layout.couplingDots.map((dot) => `\\fill ${at(dot)} circle[radius=1.2pt];`),
    ...layout.links.map((link) => `\\draw[densely dotted] ${line(link)};`),
    ...layout.frames.map(
      ({ left, top, right, bottom }) => `\\draw[dashed, gray] ${at([left, top])} rectangle ${at([right, bottom])};`,
    ),
    ...layout.labels.map(
      ({ at: place, text, anchor, isSmall }) =>
        `\\node[anchor=${ANCHORS[anchor]}, inner sep=0${isSmall ? ", font=\\scriptsize" : ""}] at ${at(place)} {${set(text)}};`,
    ),
  ];
  return [
    "% Written by cellfit. It needs \\usepackage{circuitikz}.",
    "\\noindent\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%",
    "\\begin{circuitikz}[font=\\footnotesize]",
    "  \\ctikzset{bipoles/length=1cm, nodes width=0.05}",
    ...commands.map((command) => `  ${command}`),
    "\\end{circuitikz}}",
    "",
  ].join("\n");
}
