/** Tables as HTML, and the escaping that keeps users' text from becoming markup. */
import { oneLine } from "../network/errors.js";
import { type Cell, isTable, type Part, splitSymbol, withUnit } from "./document.js";

export function escaped(text: string): string {
  return oneLine(text)
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/[\ufffe\uffff]/g, " ");
}

export function cellHtml(cell: Cell): string {
  if (typeof cell === "string") return escaped(cell);
  const [base, subscript] = splitSymbol(cell.symbol);
  return withUnit(escaped(base) + (subscript && `<sub>${escaped(subscript)}</sub>`), cell.unit && escaped(cell.unit));
}

export function partHtml(part: Part): string {
  if (!isTable(part)) {
    const title = part.title ? `<h3>${escaped(part.title)}</h3>` : "";
    return `<div class="notes">${title}${part.lines.map((line) => `<p>${escaped(line)}</p>`).join("")}</div>`;
  }
  const { title, head, rows } = part;
  const rowHtml = ([first, ...rest]: Cell[]): string => {
    const span = rest.length + 1 < head.length ? ` colspan="${head.length - rest.length}" class="remark"` : "";
    return `<tr><th scope="row">${cellHtml(first)}</th>${rest.map((cell) => `<td${span}>${cellHtml(cell)}</td>`).join("")}</tr>`;
  };
  const heads = head.map((cell) => `<th scope="col">${cellHtml(cell)}</th>`).join("");
  return `<div class="table"><table><caption>${escaped(title)}</caption><thead><tr>${heads}</tr></thead><tbody>${rows.map(rowHtml).join("\n")}</tbody></table></div>`;
}
