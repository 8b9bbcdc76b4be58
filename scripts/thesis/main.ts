/** npm run thesis [-- FOLDER]: the thesis's tables, and each of its figures as CSV and SVG. docs/thesis.md discusses them. */
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { asMarkdown, asText } from "../../src/report/formats.js";
import { figureCsv, figureFile } from "../../src/report/plot/export.js";
import { comparisons } from "./comparisons.js";
import { thesisFigures } from "./figures.js";

const folder = process.argv[2] ?? join("out", "thesis");

function save(name: string, text: string): void {
  writeFileSync(join(folder, `${name}.tmp`), text);
  renameSync(join(folder, `${name}.tmp`), join(folder, name));
}

mkdirSync(folder, { recursive: true });
const [tables, figures] = [comparisons(), thesisFigures()];
save("tables.md", asMarkdown(tables));
for (const figure of figures) {
  save(`${figure.id}.csv`, figureCsv(figure));
  save(`${figure.id}.svg`, figureFile(figure));
}
console.log(`${asText(tables)}\nThese tables and ${figures.length} figures, as CSV and SVG, are in ${folder}.`);
