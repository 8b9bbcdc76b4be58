/** The files that a report carries within it, behind a link over each drawing. */
import { sum } from "../network/numbers.js";
import type { Drawing, Section } from "./drawings.js";
import { type Columns, figureCsv, figureFile, onPaper } from "./plot/export.js";
import { downloadHtml } from "./plot/html.js";
import { layoutTikz } from "./schematic/tikz.js";
import { slugsOf } from "./shell.js";

/** In characters, so that a report can still be sent by mail and opened at once. */
const ROOM = 550_000;
const CSV_DIGITS = 5;

/** Each drawing, with the name of its file but for the extension. */
export function namedDrawings(sections: readonly Section[]): { name: string; drawing: Drawing }[] {
  const cases = [...new Set(sections.flatMap(({ name }) => name ?? []))];
  const slugs = slugsOf(cases);
  return sections.flatMap(({ name, drawings }) => {
    const prefix = name === undefined ? "" : `${slugs[cases.indexOf(name)]}-`;
    return drawings.map((drawing) => ({ name: prefix + drawing.id, drawing }));
  });
}

export function svgFile(drawing: Drawing, columns?: Columns): string {
  return "figure" in drawing ? figureFile(drawing.figure, columns) : onPaper(drawing.svg, columns);
}

/** Every drawing gets a kind of link or none does: SVG if there is room, and then the numbers if there is more. */
export function downloadsOf(sections: readonly Section[], columns?: Columns): Map<Drawing, string> {
  const named = namedDrawings(sections);
  const kinds = [
    (name: string, drawing: Drawing) => downloadHtml(name, "svg", svgFile(drawing, columns)),
    (name: string, drawing: Drawing) =>
      "figure" in drawing
        ? downloadHtml(name, "csv", figureCsv(drawing.figure, CSV_DIGITS))
        : downloadHtml(name, "tex", layoutTikz(drawing.layout)),
  ];
  let links = named.map(() => "");
  for (const linkOf of kinds) {
    let size = sum(links.map(({ length }) => length));
    const longer = named.map(({ name, drawing }, k) => {
      const link = size > ROOM ? "" : linkOf(name, drawing);
      size += link.length;
      return links[k] + link;
    });
    if (size > ROOM) break;
    links = longer;
  }
  return new Map(named.map(({ drawing }, k) => [drawing, links[k]]));
}
