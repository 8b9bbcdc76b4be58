/** A figure in the report, where boxes and links do what a script does in the workbench. */
import { range } from "../../network/numbers.js";
import { escaped } from "../markup.js";
import { adjusted } from "./adjust.js";
import type { Figure } from "./figure.js";
import type { View } from "./frame.js";
import { legendHtml, MOST_KEYS } from "./legend.js";
import { figureSvg } from "./svg.js";
import { textHtml } from "./text.js";

const TYPES = { svg: "image/svg+xml", csv: "text/csv", tex: "text/plain" };
export type Extension = keyof typeof TYPES;

const hiding = range(MOST_KEYS).map((k) => `figure:has(input.k${k}:not(:checked)) g.k${k}`);

export const FIGURE_STYLE = `
figure{margin:0;min-width:0;break-inside:avoid}.figure{display:block;max-width:100%;height:auto}.schematic figure{width:fit-content;max-width:100%}
figcaption{display:flex;gap:.8em;align-items:baseline;font-size:.85em}figcaption strong{flex:1;font-weight:600}figcaption a,figcaption label{white-space:nowrap;padding:.2em 0}
label{cursor:pointer}.unwrap{margin:0 .3em 0 0;vertical-align:-2px}.legend{display:flex;flex-wrap:wrap;justify-content:center;gap:0 1em;font-size:.8em}
.legend label{position:relative;display:inline-flex;align-items:center;gap:.3em;min-height:24px}.legend svg{flex:none}
.legend input{position:absolute;inset:0;width:100%;height:100%;margin:0;appearance:none;cursor:pointer}.legend label:has(input:not(:checked)){text-decoration:line-through}
${hiding},.unwrapped,figure:has(.unwrap:checked) .wrapped{display:none}figure:has(.unwrap:checked) .unwrapped{display:block}
@media print{figcaption a,figcaption label,.legend label:has(input:not(:checked)){display:none}.legend{font-size:7pt}.legend label{min-height:0}}`;

/** Only what an address or its quotes cannot hold is escaped, since a drawing is mostly spaces, commas and brackets. */
export function downloadHtml(name: string, extension: Extension, content: string): string {
  const unsafe = extension === "svg" ? /[%#&']|[^ -~\p{Cs}]/gu : /[%#&'<]|[^ -~\p{Cs}]/gu;
  const data = content.replace(unsafe, (mark) => (mark === "'" ? "%27" : encodeURIComponent(mark)));
  const label = extension === "tex" ? "circuitikz" : extension.toUpperCase();
  return `<a download="${escaped(name)}.${extension}" href='data:${TYPES[extension]};charset=utf-8,${data}'>${label}</a>`;
}

export function captionHtml(title: string, tools: string): string {
  return `<figcaption><strong>${textHtml(title)}</strong>${tools}</figcaption>`;
}

export function figureHtml(given: Figure, size: View, links: string): string {
  const figure = { ...given, series: given.series.filter(({ hidden }) => !hidden) };
  const drawn = (one: Figure): string => figureSvg(one, { ...size, without: ["legend"] });
  const [box, drawings] = figure.y.period
    ? [
        '<label><input type="checkbox" class="unwrap">Unwrap</label>',
        `<div class="wrapped">${drawn(figure)}</div><div class="unwrapped">${drawn(adjusted(figure, { unwrap: true }))}</div>`,
      ]
    : ["", drawn(figure)];
  return `<figure>${captionHtml(figure.title, box + links)}${drawings}<div class="legend">${legendHtml(figure)}</div></figure>`;
}
