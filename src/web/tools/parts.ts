/** The report's tables and notes as elements of the page. */
import type { Warning } from "../../network/network.js";
import { counted } from "../../network/quantity.js";
import { isTable, type Notes, type Part, type Table } from "../../report/document.js";
import { partHtml } from "../../report/markup.js";
import { fromMarkup, make } from "../dom.js";
import { inWords } from "./words.js";

export function partsElement(parts: readonly Part[]): HTMLElement {
  const worded = parts.flatMap((part): Part | Part[] => {
    if (isTable(part)) return part;
    return part.lines.length > 0 ? { ...part, lines: part.lines.map(inWords) } : [];
  });
  return fromMarkup(...worded.map(partHtml));
}

/** A table with one more column, which holds a control for each row. */
export function tableWith(table: Table, heading: string, controls: readonly HTMLElement[]): HTMLElement {
  // The report continues a wide table below, which would part a control from its row.
  const [first, ...continued] = partsElement([table]).querySelectorAll<HTMLElement>(".table");
  for (const [k, row] of first.querySelectorAll("tr").entries()) {
    const rest = continued.flatMap((block) => [...block.querySelectorAll("tr")[k].cells].slice(1));
    row.append(...rest, k === 0 ? make("th", { scope: "col" }, heading) : make("td", {}, controls[k - 1]));
  }
  return first;
}

/** `grade` is a verdict, which gives the colour. */
export function banner(grade: string, { title, lines }: Notes, ...more: (HTMLElement | false)[]): HTMLElement {
  const [first, ...rest] = lines.map(inWords);
  const head = make("p", {}, title && make("strong", {}, `${title}. `), first);
  return make("div", { className: `banner ${grade}` }, head, ...rest.map((line) => make("p", {}, line)), ...more);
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
