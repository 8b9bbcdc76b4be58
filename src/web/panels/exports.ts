/** Downloads, and the command line that gives the same fit. */
import { simulate, spice } from "../../analysis/simulate.js";
import { type ExtractedCase, type FittedCase, type Result, resultFormatOf } from "../../io/result.js";
import { writeTouchstone } from "../../io/touchstone/write.js";
import { report } from "../../report/html.js";
import { shellLine, slugOf } from "../../report/shell.js";
import { type Format, tabulate } from "../../report/tabulate.js";
import { button, make, save } from "../dom.js";
import { commandFlags, commandFor } from "../work/command.js";
import { type Case, casesOf, editedEntry, portsOf, thruOf, type Work } from "../work/work.js";

const TABLES: [Format, label: string, extension: string][] = [
  ["text", "Text", "txt"],
  ["csv", "CSV", "csv"],
  ["markdown", "Markdown", "md"],
  ["latex", "LaTeX", "tex"],
];

/** `changed` gives the keys of a case that are to differ from its fit's. */
export function resultOf(work: Work, changed?: (one: Case) => Partial<FittedCase>): Result<ExtractedCase> {
  const cases = casesOf(work).flatMap((one) => (one.fit ? [{ ...one.fit.entry, ...changed?.(one) }] : []));
  return { format: resultFormatOf(cases), cases };
}

function card(title: string, about: string, ...controls: HTMLElement[]): HTMLElement {
  return make(
    "section",
    { className: "card" },
    make("h2", {}, title),
    make("p", { className: "hint" }, about),
    make("div", { className: "row" }, ...controls),
  );
}

function commandCard(command: string): HTMLElement {
  const box = make("textarea", {
    id: "command",
    readOnly: true,
    rows: 3,
    value: command,
    ariaLabel: "The equivalent command",
  });
  const note = make("span", { className: "hint", role: "status" });
  const copy = async (): Promise<void> => {
    box.select();
    const copied = await navigator.clipboard?.writeText(command).then(
      () => true,
      () => false,
    );
    note.textContent = copied ? "The command is copied." : "The command is selected; press Ctrl-C to copy it.";
  };
  const element = card(
    "Command",
    "The same fit on the command line, without the search.",
    box,
    button("Copy", copy, { id: "copy" }),
    note,
  );
  element.classList.add("wide");
  return element;
}

export function exportPanel(work: Work, one: Case, entry: ExtractedCase): HTMLElement {
  const words = commandFor(work, one);
  const command = words && shellLine(words);
  const edited = editedEntry(one, entry);
  // The tables end with a command, which has to hold the controls' flags too.
  const result = resultOf(work, (each) => (each.fit?.flags ? { file: each.argument, flags: commandFlags(each) } : {}));
  const [all, own] = [result.cases.length > 1 ? "cellfit" : slugOf(entry.name), slugOf(edited.name)];
  const data = casesOf(work).flatMap(({ fit, network }) => (fit ? [fit.data && network] : []));
  const download = (id: string, label: string, name: string, text: () => string): HTMLElement =>
    button(label, () => save(name, text()), { id: `save-${id}` });
  const scope = result.cases.length > 1 ? "All cases, as fitted" : "As fitted";
  return make(
    "div",
    { className: "cards" },
    card(
      "Result and report",
      `${scope}. The result file opens here again, and in every command.`,
      download("result", "Result file", `${all}.json`, () => tabulate(resultOf(work), { format: "json" })),
      download("report", "Report", `${all}.html`, () =>
        report(result, { data, thru: thruOf(work)?.networks[0], command }),
      ),
    ),
    card(
      "Tables",
      `${scope}, with the uncertainties.`,
      ...TABLES.map(([format, label, extension]) =>
        download(format, label, `${all}-tables.${extension}`, () => tabulate(result, { format })),
      ),
    ),
    card(
      "Circuit",
      `The circuit of ${entry.name}${one.edits ? ", with your edits" : ""}, for a simulator.`,
      download("netlist", "SPICE netlist", `${own}.cir`, () => spice(edited)),
      download("touchstone", "Touchstone", `${own}-model.s${portsOf(entry)}p`, () => writeTouchstone(simulate(edited))),
    ),
    command !== undefined && commandCard(command),
  );
}
