/** What the current case's file holds, how it was read, and whether its data can be trusted. */
import type { Info } from "../../analysis/info.js";
import { infoTables } from "../../report/info-tables.js";
import { type Content, type Desk, toolOf } from "./desk.js";
import { banner, partsElement, warningList } from "./parts.js";
import type { Workbench } from "./tool.js";

function contentOf(info: Info): Content {
  const lead =
    info.warnings.length > 0
      ? banner("approximate", { title: "Worth a look", lines: [] }, warningList(info.warnings))
      : banner("good", { title: "No fault found", lines: ["None of the checks that this data allows objects to it."] });
  return { lead: [lead], details: [partsElement(infoTables(info))] };
}

function draw(desk: Desk, { current, options: { ports } }: Workbench): void {
  const network = current?.network;
  if (!network) {
    desk.explain("Only data has a health. Add a file of S-parameters, or select a case that has one.");
    return;
  }
  const info = desk.ask("info", network, { ports: ports?.length === network.ports ? ports : undefined });
  if (info) desk.show(info, () => contentOf(info));
}

export const health = toolOf(
  "Health",
  "The data as it was read, over its whole sweep and before any fit.",
  (desk) => (bench) => draw(desk, bench),
);
