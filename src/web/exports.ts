/** Downloads, and the command line that gives the same fit. */
import { simulate, spice } from "../analysis/simulate.js";
import { type ExtractedCase, type Result, resultFormatOf } from "../io/result.js";
import { writeTouchstone } from "../io/touchstone/write.js";
import { report } from "../report/html.js";
import { shellLine, slugOf } from "../report/shell.js";
import { type Format, tabulate } from "../report/tabulate.js";
import { button, byId, make } from "./dom.js";
import { editedEntry, type Item, state, thruSource } from "./state.js";

const TABLES: [Format, label: string, extension: string][] = [
  ["text", "Text", "txt"],
  ["csv", "CSV", "csv"],
  ["markdown", "Markdown", "md"],
  ["latex", "LaTeX", "tex"],
];

export function resultOf(): Result<ExtractedCase> {
  const cases = state.items.flatMap(({ entry }) => entry ?? []);
  return { format: resultFormatOf(cases), cases };
}

/** The command for the cases that were fitted as this one was. A reopened case has none. */
function commandOf({ flags }: Item): string | undefined {
  const inputs = state.items.flatMap((item) => (`${item.flags}` === `${flags}` ? (item.argument ?? []) : []));
  return (
    flags && shellLine(["cellfit", "fit", ...new Set(inputs.map((input) => input.replace(/^-/, "./-"))), ...flags])
  );
}

function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function commandBox(command: string): HTMLElement[] {
  const box = make("textarea", {
    id: "command",
    readOnly: true,
    rows: 3,
    value: command,
    ariaLabel: "The equivalent command",
  });
  const copy = async (): Promise<void> => {
    box.select();
    const copied = await navigator.clipboard?.writeText(command).then(
      () => true,
      () => false,
    );
    byId("status").textContent = copied
      ? "The command is copied."
      : "The command is selected; press Ctrl-C to copy it.";
  };
  return [make("h3", {}, "The same fit on the command line"), box, button("Copy the command", copy, { id: "copy" })];
}

export function exportPanel(item: Item, entry: ExtractedCase): HTMLElement {
  const command = commandOf(item);
  const [all, own] = [state.items.length > 1 ? "cellfit" : slugOf(entry.name), slugOf(editedEntry(item, entry).name)];
  const data = state.items.filter((one) => one.entry).map((one) => one.data && one.network);
  const download = (id: string, label: string, work: () => void): HTMLElement =>
    button(label, work, { id: `save-${id}` });
  const touchstone = (): void => {
    const network = simulate(editedEntry(item, entry));
    save(`${own}-model.s${network.ports}p`, writeTouchstone(network));
  };
  return make(
    "div",
    {},
    make("h3", {}, "All cases, as they were fitted"),
    make(
      "div",
      { className: "row" },
      download("result", "Result file", () => save(`${all}.json`, tabulate(resultOf(), { format: "json" }))),
      download("report", "Report", () =>
        save(`${all}.html`, report(resultOf(), { data, thru: thruSource()?.networks[0], command })),
      ),
    ),
    make(
      "div",
      { className: "row" },
      "Tables:",
      ...TABLES.map(([format, label, extension]) =>
        download(format, label, () => save(`${all}-tables.${extension}`, tabulate(resultOf(), { format }))),
      ),
    ),
    make("h3", {}, item.edits ? "This case, with your edits" : "This case"),
    make(
      "div",
      { className: "row" },
      download("netlist", "SPICE netlist", () => save(`${own}.cir`, spice(editedEntry(item, entry)))),
      download("touchstone", "Touchstone of the circuit", touchstone),
    ),
    ...(command ? commandBox(command) : []),
  );
}
