/** Tables as aligned text, Markdown and LaTeX, and sheets as CSV. */
import { oneLine } from "../network/errors.js";
import { type Cell, isTable, type Part, plain, type Sheet, type Table } from "./document.js";
import { latexFloats } from "./latex-table.js";
import { latex } from "./latex-text.js";

function widthsOf(rows: readonly string[][]): number[] {
  const whole = rows.filter((row) => row.length === rows[0].length);
  return rows[0].map((_, k) => (k === 0 ? rows : whole).reduce((most, row) => Math.max(most, row[k].length), 0));
}

function aligned(rows: readonly string[][]): string[][] {
  const widths = widthsOf(rows);
  return rows.map((row) =>
    row.map((cell, k) =>
      k === 0 ? cell.padEnd(widths[0]) : row.length < widths.length ? cell : cell.padStart(widths[k]),
    ),
  );
}

function cellsOf({ head, rows }: Table, text: (cell: Cell) => string): string[][] {
  return [head, ...rows].map((row) => row.map(text));
}

export function tableLines(table: Table): string[] {
  const [head, ...rows] = aligned(cellsOf(table, (cell) => oneLine(plain(cell))));
  return [head, head.map((cell) => "-".repeat(cell.length)), ...rows].map((row) => row.join("  ").trimEnd());
}

function joinParts(parts: readonly Part[], linesOf: (part: Part) => string[]): string {
  return `${parts.map((part) => linesOf(part).join("\n")).join("\n\n")}\n`;
}

export function asText(parts: readonly Part[]): string {
  return joinParts(parts, (part) => [
    ...(part.title ? [oneLine(part.title)] : []),
    ...(isTable(part) ? tableLines(part) : part.lines.map((line) => (part.title ? "  " : "") + oneLine(line))),
  ]);
}

/** An underscore within a word is plain text in Markdown. */
function markdown(text: string): string {
  return oneLine(text)
    .replace(/[\\`*[\]|~$#]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])/g, "\\$&")
    .replace(/[&<>]/g, (mark) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[mark] as string);
}

export function asMarkdown(parts: readonly Part[]): string {
  return joinParts(parts, (part) => {
    const title = part.title ? [`**${markdown(part.title)}**`, ""] : [];
    if (!isTable(part)) return [...title, ...part.lines.map((line) => `- ${markdown(line)}`)];
    const [head, ...rows] = aligned(cellsOf(part, (cell) => markdown(plain(cell))));
    const rule = head.map((cell, k) => "-".repeat(Math.max(2, cell.length - 1)) + (k === 0 ? "-" : ":"));
    return [...title, ...[head, rule, ...rows].map((row) => `| ${head.map((_, k) => row[k] ?? "").join(" | ")} |`)];
  });
}

/** LaTeX stops when more than 18 floats wait for their page, or 52 in later versions. */
const FLOATS_IN_WAITING = 16;

/** It needs no package. */
export function asLatex(parts: readonly Part[]): string {
  let floats = 0;
  return joinParts(parts, (part) => {
    if (isTable(part))
      return latexFloats(part).flatMap((lines) => (++floats % FLOATS_IN_WAITING ? lines : [...lines, "\\clearpage"]));
    const title = part.title ? [`\\paragraph{${latex(part.title, true)}}`] : [];
    return [...title, ...part.lines.map((line) => `{\\raggedright ${latex(line, true)}\\par}`)];
  });
}

function csvField(field: Sheet[number][number]): string {
  if (typeof field !== "string") return Number.isFinite(field) ? String(field) : "";
  // A spreadsheet would run text that starts like a formula.
  const text = oneLine(field).replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function asCsv(sheet: Sheet): string {
  return sheet.map((row) => `${row.map(csvField).join(",")}\n`).join("");
}

/** Indented JSON with each list of numbers or names on one line. */
export function asJson(value: unknown, indent = ""): string {
  const isFlat = Array.isArray(value) && value.every((item) => typeof item !== "object" || item === null);
  if (typeof value !== "object" || value === null || isFlat) return JSON.stringify(value);
  const inner = `${indent}  `;
  const items = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${inner}${Array.isArray(value) ? "" : `${JSON.stringify(key)}: `}${asJson(item, inner)}`);
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  return items.length > 0 ? `${open}\n${items.join(",\n")}\n${indent}${close}` : "{}";
}
