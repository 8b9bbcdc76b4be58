/** Schematics through pdflatex and circuitikz, and back out of the PDF. */
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LINES } from "../../src/circuit/models/lines.js";
import { layoutOf } from "../../src/report/schematic/schematic.js";
import { layoutTikz } from "../../src/report/schematic/tikz.js";
import { scratch, valuesFor } from "../helpers.js";

const folder = scratch();

/** The text that lies on the paper. */
function compiled(drawings, options = "") {
  writeFileSync(
    join(folder, "a.tex"),
    `\\documentclass[${options}]{article}\\usepackage{circuitikz}\\begin{document}\n${drawings.join("\n")}\\end{document}\n`,
  );
  const { status } = spawnSync("pdflatex", ["-interaction=batchmode", "-halt-on-error", "a.tex"], { cwd: folder });
  expect(readFileSync(join(folder, "a.log"), "latin1").match(/^(!|Overfull|Missing character).*\n.*/gm)).toBeNull();
  expect(status).toBe(0);
  return execFileSync("pdftotext", ["-raw", "a.pdf", "-"], { cwd: folder, encoding: "utf8" }).normalize("NFKC");
}

const PORT = { delay: 4e-11, launchC: 2e-13, launchL: 4e-10, feedDelay: 1.2e-10, feedImpedance: 53 };

test("every line of the catalogue, and a board with its fixture, fits a column and shows each value", () => {
  const board = { model: "coupled-crlh", cells: 7, fixture: { launch: "shunt-first", ports: Array(4).fill(PORT) } };
  const forms = [...Object.keys(LINES).map((model) => ({ model })), board];
  const layouts = forms.map((form) => layoutOf(form, valuesFor(form.model)));
  const paper = compiled(layouts.map(layoutTikz), "twocolumn").replace(/\s/g, "");
  const values = layouts.flatMap(({ labels }) =>
    labels.map(({ text }) => text).filter((text) => / .[HFs]$/.test(text)),
  );
  expect(values.length).toBeGreaterThan(50);
  expect(values.filter((text) => !paper.includes(text.replace(/[\s_]/g, "")))).toEqual([]);
});

test("a label stays text", () => {
  const layout = layoutOf({ model: "rh" }, valuesFor("rh"));
  const labels = [{ ...layout.labels[0], text: "\\input{x} 5% & $L_a_b^2 #1" }];
  expect(compiled([layoutTikz({ ...layout, labels })])).toMatch(/input\{x\} 5% & \$/);
});
