/** Tables as HTML, and the escaping that keeps users' text from becoming markup. */
import { oneLine } from "../network/errors.js";
import { range, sum } from "../network/numbers.js";
import { type Cell, isTable, type Part, plain, splitSymbol, type Table, withUnit } from "./document.js";

/** In letters: what a printed page holds across, and the room between two columns. */
const [PAGE, GAP] = [84, 3];
/** A longer cell is prose or a name, and wraps. A number with its deviation is shorter, and stays whole. */
const LONGEST_WHOLE = 24;
/** A head or a cell that wraps is given this much. */
const WRAPPED = 16;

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

function widthOf({ head, rows }: Table, column: number): number {
  const whole = rows.filter((row) => column === 0 || row.length === head.length);
  const lengths = whole.map((row) => plain(row[column]).length).map((own) => (own > LONGEST_WHOLE ? WRAPPED : own));
  return GAP + lengths.reduce((most, own) => Math.max(most, own), Math.min(WRAPPED, plain(head[column]).length));
}

/** The columns after the first, in as few blocks as fit a page, and of about one width. */
function blocksOf(table: Table): number[][] {
  const [first, ...widths] = table.head.map((_, column) => widthOf(table, column));
  const packed = (room: number): number[][] => {
    const blocks: number[][] = [[]];
    for (const [k, width] of widths.entries()) {
      const last = blocks[blocks.length - 1];
      if (last.length > 0 && sum(last.map((column) => widths[column - 1])) + width > room) blocks.push([k + 1]);
      else last.push(k + 1);
    }
    return blocks;
  };
  const widest = packed(PAGE - first);
  const rooms = range(PAGE - first);
  return widest.length > 1
    ? packed(rooms.find((room) => packed(room).length === widest.length) ?? PAGE - first)
    : widest;
}

function classOf(cell: Cell): string {
  return plain(cell).length > LONGEST_WHOLE ? ' class="long"' : "";
}

/** A row that stops early ends with a remark, which stands in its own block alone. */
function rowHtml(row: readonly Cell[], columns: readonly number[], count: number): string {
  const cells = columns.flatMap((column, k) => {
    if (column >= row.length) return [];
    const isRemark = row.length < count && column === row.length - 1;
    return `<td${isRemark ? ` colspan="${columns.length - k}" class="remark"` : classOf(row[column])}>${cellHtml(row[column])}</td>`;
  });
  if (cells.length === 0 && columns[0] > 1) return "";
  return `<tr><th scope="row"${classOf(row[0])}>${cellHtml(row[0])}</th>${cells.join("")}</tr>\n`;
}

/** A table that is too wide for a page goes on below, with its first column again. */
export function partHtml(part: Part): string {
  if (!isTable(part)) {
    const title = part.title ? `<h3>${escaped(part.title)}</h3>` : "";
    return `<div class="notes">${title}${part.lines.map((line) => `<p>${escaped(line)}</p>`).join("")}</div>`;
  }
  const { title, head, rows } = part;
  const blocks = blocksOf(part).map((columns, k) => {
    const heads = [0, ...columns].map((column) => {
      const isLong = plain(head[column])
        .split(" ")
        .some(({ length }) => length > WRAPPED);
      return `<th scope="col"${isLong ? ' class="long"' : ""}>${cellHtml(head[column])}</th>`;
    });
    const body = rows.map((row) => rowHtml(row, columns, head.length)).join("");
    return `<div class="table" tabindex="0"><table><caption>${escaped(title)}${k > 0 ? " (continued)" : ""}</caption><thead><tr>${heads.join("")}</tr></thead><tbody>${body}</tbody></table></div>`;
  });
  return blocks.join("\n");
}
