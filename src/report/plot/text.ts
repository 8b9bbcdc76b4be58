/**
 * What all drawings share. They stand alone: colours are attributes, which every editor and converter keeps, and the
 * classes let a page restyle them for a dark screen.
 */
import { splitSymbol } from "../document.js";
import { escaped } from "../markup.js";

export const INK = "#1c1c1c";
export const GRID = 'class="grid" stroke="#d4d4d4" stroke-width="0.6" fill="none"';
export const RULE = 'class="rule" stroke="#555" stroke-width="0.8" fill="none"';
export const FONTS = "Helvetica, Arial, sans-serif";
/** About the width of a letter of the figures' text. */
export const LETTER = 6.4;

/** A symbol, and the text up to the next one. */
const SYMBOL =
  /(?<![\w.-])((?:gen_)?[LCRGZVfv]_[A-Za-z0-9]{1,2}|gen_[LC](?:_[a-z]{3})?|ε_eff)(?!\w)([^_]*?(?=$|(?:gen|[LCRGZVfv])_))?/g;

export function round(value: number): number {
  return Math.round(10 * value) / 10;
}

/** A symbol such as L_R gets its subscript. */
export function text(x: number, y: number, content: string, attributes = ""): string {
  const marked = escaped(content).replace(SYMBOL, (_, symbol, rest = "") => {
    const [base, subscript] = splitSymbol(symbol);
    return `${base}<tspan dy="3" font-size="9">${subscript}</tspan>${rest && `<tspan dy="-3">${rest}</tspan>`}`;
  });
  return `<text x="${round(x)}" y="${round(y)}"${attributes && ` ${attributes}`}>${marked}</text>`;
}

export function textHtml(content: string): string {
  return escaped(content).replace(SYMBOL, (_, symbol, rest = "") => {
    const [base, subscript] = splitSymbol(symbol);
    return `${base}<sub>${subscript}</sub>${rest}`;
  });
}

/** Small text over curves, on a patch of paper that keeps it readable. */
export function note(x: number, y: number, content: string): string {
  const patch = `<rect class="paper" x="${round(x - 1)}" y="${round(y - 9)}" width="${round(noteWidth(content) + 2)}" height="12" rx="2" fill="#fff" fill-opacity="0.7"/>`;
  return patch + text(x, y, content, 'font-size="10"');
}

export function noteWidth(content: string): number {
  return 0.82 * LETTER * content.length;
}

export function svgDocument(width: number, height: number, title: string, body: readonly string[]): string {
  const size = `viewBox="0 0 ${width} ${height}" width="${width}" height="${height}"`;
  const font = `font-family="${FONTS}" font-size="11.5" fill="${INK}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" class="figure" ${size} ${font} role="img" aria-label="${escaped(title)}">\n${body.join("\n")}\n</svg>`;
}
