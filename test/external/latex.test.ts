/** Every command's LaTeX, through pdflatex and back out of the PDF. */
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { crosstalk, design, dispersion, extract, fit, info, simulate, tabulate } from "../../src/index.js";
import { asLatex } from "../../src/report/formats.js";
import { listModels, modelTables } from "../../src/report/model-tables.js";
import { caseFor } from "../fitted-boards.js";
import { BAND, scratch, valuesFor } from "../helpers.js";

const folder = scratch();

/** The text that lies on the paper. */
function compiled(source, size = "10pt") {
  writeFileSync(
    join(folder, "a.tex"),
    `\\documentclass[${size}]{article}\\begin{document}\n${source}\\end{document}\n`,
  );
  const { status } = spawnSync("pdflatex", ["-interaction=batchmode", "-halt-on-error", "a.tex"], { cwd: folder });
  const log = readFileSync(join(folder, "a.log"), "latin1");
  expect(log.match(/^(!|Overfull|Missing character|.*Float too large).*\n.*/gm)).toBeNull();
  expect(status).toBe(0);
  return execFileSync("pdftotext", ["-layout", "a.pdf", "-"], { cwd: folder, encoding: "utf8" }).normalize("NFKC");
}

const latexOf = (outcome, layout?) => tabulate(outcome, { format: "latex", layout });
const pair = { model: "coupled-crlh", values: valuesFor("coupled-crlh") };
const network = simulate(pair, { band: BAND, points: 41 });
const result = fit(network, { compare: true });
const copies = (entry, count, name = (k) => `cell${k}x`) => ({
  format: "cellfit/2",
  cases: Array.from({ length: count }, (_, k) => ({ ...entry, name: name(k + 1) })),
});

test.each(["10pt", "11pt", "12pt"])("the tables of every command fit a page at %s", (size) => {
  const long = (k) => `/home/Measurements/WWW_MMM_${k}/${"board_with_a_long_name_".repeat(4)}μ=2, ε=4, 50 Ω`;
  const failures = [{ file: long(0), error: `${long(0)}, line 7: ${"this is no number. ".repeat(9)}` }];
  const outcomes = [
    result,
    { ...copies(result.cases[0], 3, long), failures },
    { ...copies(caseFor("coupled-crlh"), 9, long), failures },
    copies(caseFor("crlh"), 8),
    extract(network),
    info({ ...network, name: long(1) }),
    dispersion([pair, { ...network, name: long(2) }], { points: 45, length: 0.02 }),
    crosstalk(pair, { points: 5, sweep: { L_L: [1, 2, 3, 4, 5, 6, 7].map((k) => k * 1e-9) } }),
    design(pair, { band: [1.5e9, 2e9], points: 5, bound: { L_L: [2e-9, 8e-9], C_L: [5e-13, 2e-12] } }),
  ];
  const text = compiled(
    [...outcomes.map((outcome) => latexOf(outcome)), asLatex(modelTables(listModels()))].join("\\clearpage\n"),
    size,
  );
  expect(text).toMatch(/Optimized values.*Crosstalk.*extended-crlh/s);
});

test("a wide table keeps its last column", () => {
  const text = compiled(latexOf(copies(result.cases[0], 20), "columns"));
  expect(text).toMatch(/Optimized values.*cell20x\n/s);
  expect(text.match(/3\.1400/g).length).toBeGreaterThanOrEqual(2 * 20);
});

test.each([70, 1000])("a lot of %i keeps every row, to its last column", (count) => {
  const text = compiled(latexOf(copies(result.cases[0], count)));
  expect(text.match(/^ *cell\d+x +2\.3000/gm)).toHaveLength(count);
  expect(text.match(/^ *cell\d+x .* good$/gm)).toHaveLength(count);
});

test("any character may stand in a name", () => {
  const everyday = Array.from({ length: 0x2400 }, (_, code) => String.fromCodePoint(code)).join("");
  const names = [
    "μ=2 µm ε=4 50Ω Ω Größe --fix 中",
    ...everyday.match(/.{64}/gs),
    ...fc.sample(fc.string({ unit: "binary" }), 50),
  ];
  const text = compiled(
    asLatex([
      { title: names[0], head: ["Name", "Again"], rows: names.map((name) => [name, name]) },
      { title: names[0], lines: names },
    ]),
  );
  expect(text).toMatch(/μ=2 μm ε=4 50Ω ?Ω Größe --fix \(U\+4E2D\)/);
});
