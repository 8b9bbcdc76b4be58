/** The drawings of docs/models.md. `npx tsx scripts/schematics.ts` writes them. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { LINES } from "../src/circuit/models/lines.js";
import type { Drawable } from "../src/report/schematic/schematic.js";
import { schematicSvg } from "../src/report/schematic/svg.js";
import { typicalValues } from "./random-cells.js";

export const FOLDER = "docs/models";

const FORMS: Record<string, Drawable> = {
  ...Object.fromEntries(Object.keys(LINES).map((model) => [model, { model }])),
  "csrr-gapless-distributed": { model: "csrr-gapless", host: "distributed" },
  "crlh-pi": { model: "crlh", cell: "pi" },
  "crlh-l": { model: "crlh", cell: "l" },
  "crlh-distributed": { model: "crlh", host: "distributed" },
  "coupled-crlh": { model: "coupled-crlh" },
};

/** Dark ink needs its own paper on a dark page. */
const onPaper = (svg: string): string => svg.replace("\n", '\n<rect width="100%" height="100%" fill="#fff"/>\n');

/** Each file's text, by its name. */
export function schematics(): Record<string, string> {
  return Object.fromEntries(
    Object.entries(FORMS).map(([name, form]) => [
      `${name}.svg`,
      `${onPaper(schematicSvg(form, typicalValues(form)))}\n`,
    ]),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  mkdirSync(FOLDER, { recursive: true });
  for (const [file, svg] of Object.entries(schematics())) writeFileSync(join(FOLDER, file), svg);
}
