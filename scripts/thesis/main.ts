/** npm run thesis [-- FOLDER]: the thesis's tables, and each of its figures as CSV and SVG. docs/thesis.md discusses them. */
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withUnit } from "../../src/report/document.js";
import { asCsv, asMarkdown, asText } from "../../src/report/formats.js";
import type { Figure } from "../../src/report/plot/figure.js";
import { figureSvg } from "../../src/report/plot/svg.js";
import { comparisons } from "./comparisons.js";
import { thesisFigures } from "./figures.js";

const folder = process.argv[2] ?? join("out", "thesis");

function save(name: string, text: string): void {
  writeFileSync(join(folder, `${name}.tmp`), text);
  renameSync(join(folder, `${name}.tmp`), join(folder, name));
}

function dataOf({ x, y, series }: Figure): string {
  const rows = series.flatMap((one) =>
    Array.from(one.x, (at, k) => [[one.label, one.variant].filter(Boolean).join(" ") || y.label, at, one.y[k]]),
  );
  return asCsv([["curve", withUnit(x.label, x.unit), withUnit(y.label, y.unit)], ...rows]);
}

mkdirSync(folder, { recursive: true });
const [tables, figures] = [comparisons(), thesisFigures()];
save("tables.md", asMarkdown(tables));
for (const figure of figures) {
  save(`${figure.id}.csv`, dataOf(figure));
  save(`${figure.id}.svg`, `${figureSvg(figure)}\n`);
}
console.log(`${asText(tables)}\nThese tables and ${figures.length} figures, as CSV and SVG, are in ${folder}.`);
