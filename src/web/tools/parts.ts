/** The report's tables and notes as elements of the page. */
import type { Warning } from "../../network/network.js";
import { counted } from "../../network/quantity.js";
import { isTable, type Notes, type Part, type Table } from "../../report/document.js";
import { partHtml } from "../../report/markup.js";
import { make } from "../dom.js";
import { inWords } from "./words.js";

/** The report's writer has escaped all text. A table that is too wide scrolls, which the keyboard must reach too. */
export function partElement(part: Part): HTMLElement {
  const html = partHtml(isTable(part) ? part : { ...part, lines: part.lines.map(inWords) });
  const element = make("div", { innerHTML: html }).firstElementChild as HTMLElement;
  return isTable(part) ? Object.assign(element, { tabIndex: 0, role: "group", ariaLabel: part.title }) : element;
}

export function partsElement(parts: readonly Part[]): HTMLElement {
  const filled = parts.filter((part) => isTable(part) || part.lines.length > 0);
  return make("div", { className: "tool-parts" }, ...filled.map(partElement));
}

/** A table with one more column, which holds a control for each row. */
export function tableWith(table: Table, heading: string, controls: readonly HTMLElement[]): HTMLElement {
  const element = partElement({
    ...table,
    head: [...table.head, heading],
    rows: table.rows.map((row) => [...row, ""]),
  });
  for (const [k, row] of element.querySelectorAll("tbody tr").entries()) row.lastElementChild?.append(controls[k]);
  return element;
}

/** `grade` is a verdict, which gives the colour. */
export function banner(grade: string, { title, lines }: Notes, ...more: (HTMLElement | false)[]): HTMLElement {
  const [first, ...rest] = lines.map(inWords);
  const head = make("p", {}, title && make("strong", {}, `${title}. `), first);
  return make("div", { className: `tool-banner ${grade}` }, head, ...rest.map((line) => make("p", {}, line)), ...more);
}

export function warningList(warnings: readonly Warning[], isOpen = true): HTMLElement | false {
  const lines = [...new Set(warnings.map(({ message }) => inWords(message)))];
  return (
    lines.length > 0 &&
    make(
      "details",
      { open: isOpen },
      make("summary", {}, counted(lines.length, "warning")),
      ...lines.map((line) => make("p", {}, line)),
    )
  );
}
