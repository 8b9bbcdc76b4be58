/** A row for each case, written as the cases arrive where the format allows it. */
import { type ExtractedCase, type Failure, RESULT_FORMAT } from "../io/result.js";
import { counted } from "../network/quantity.js";
import { asCsv, asJson } from "../report/formats.js";
import { lotHead, lotRow, lotTables, type Summary, summaryOf } from "../report/lot.js";
import { type Format, WRITERS } from "../report/tabulate.js";

export interface LotWriter {
  head: string;
  row(file: string, entry: ExtractedCase | Failure): string;
  foot(): string;
}

function jsonWriter(): LotWriter {
  const failures: Failure[] = [];
  let count = 0;
  return {
    head: `{\n  "format": "${RESULT_FORMAT}",\n  "cases": [`,
    row(_, entry) {
      if (!("error" in entry)) return `${count++ > 0 ? "," : ""}\n    ${asJson(entry, "    ")}`;
      failures.push(entry);
      return "";
    },
    foot: () => `\n  ]${failures.length > 0 ? `,\n  "failures": ${asJson(failures, "  ")}` : ""}\n}\n`,
  };
}

/** `names` are the values that any case could have, since a CSV's head comes before its first row. */
export function lotWriter(format: Format | "jsonl", names: readonly string[]): LotWriter {
  if (format === "json") return jsonWriter();
  if (format === "jsonl")
    return { head: "", row: (file, entry) => `${JSON.stringify({ file, ...entry })}\n`, foot: () => "" };
  if (format === "csv")
    return { head: asCsv([lotHead(names)]), row: (file, entry) => asCsv([lotRow(names, file, entry)]), foot: () => "" };
  const rows: (Summary | Failure)[] = [];
  return {
    head: "",
    row(_, entry) {
      rows.push("error" in entry ? entry : summaryOf(entry));
      return "";
    },
    foot: () => WRITERS[format](lotTables(rows)),
  };
}

/** Each kind of warning once, with its first case and how many more have it. */
export class WarningTally {
  private readonly kinds = new Map<string, { first: string; count: number }>();

  add({ name, warnings }: ExtractedCase): void {
    for (const { code, message } of warnings) {
      const { first, count } = this.kinds.get(code) ?? { first: `${name}: ${message}`, count: 0 };
      this.kinds.set(code, { first, count: count + 1 });
    }
  }

  lines(): string[] {
    return [...this.kinds].map(([code, { first, count }]) =>
      count > 1 ? `${first} (${code}, in ${counted(count, "case")})` : first,
    );
  }
}
