/** What a file that stands in an output's way holds. Its start decides, since names are often wrong. */
import { kindOfFile } from "../io/file-kind.js";
import { readHead } from "./files.js";

/** `tables` are cellfit's own or any JSON, `document` is a whole LaTeX document, and `text` is any other. */
export type Kind = "data" | "netlist" | "page" | "figure" | "tables" | "document" | "text" | "binary" | "empty";

export interface Content {
  kind: Kind;
  /** Data, a netlist or a figure that bears cellfit's mark. */
  isOwn?: boolean;
}

/** Enough to get past the comments with which a solver starts its files. */
const HEAD_BYTES = 2 ** 16;

const OWN_MARKS: [Kind, RegExp][] = [
  ["data", /^! ".*", written by cellfit$/],
  ["netlist", /^\* Written by cellfit/],
  ["figure", /^<svg xmlns="[^"]*" class="figure"/],
  ["figure", /^figure point,/],
  ["figure", /^% Written by cellfit/],
];
const OWN_PNG = /^\x89PNG.{0,80}tEXtSoftware\0cellfit/s;
const OWN_SHEET =
  /^(file,name,model,|table,value,unit,|name,(ports|title),|case,frequency,(beta|nearEnd)|point,.*\nstart,)/;
/** A title, a head and a rule under each of its columns. A solver's head would name the frequency first. */
const OWN_TEXT = /^.+\n(?! *f(req|\b)).+\n-+( {2}-+)+$/im;
/** Touchstone's comments count too, since they may fill all that is read. */
const DATA_KEYWORD = /^[ \t]*(!(?!\[)|#\s*[kmgt]?hz\b|\[(version|network data)\]|citifile\b|begin\s+acdata\b)/im;
const DATA_NAME = /\.([syzgh]\d+p|snp|ci?ti|mdi?f)$/i;
const NETLIST_NAME = /\.(cir|ckt|sp|spi|spice|net|sub|lib)$/i;
/** Numbers in any locale and notation, complex ones and those with a unit too. */
const NUMBER_ROW = /^[\s"(]*[+-]?[.,]?\d(?:[\d\s.,;:"'()/<+eij-]|[kmgt]?hz|db|deg|rad|nan|inf)*$/i;

/** A table's head that names a frequency and an S-parameter. */
const DATA_HEAD = /^(?=.*(freq|hz\b)).*\bS[([_]?\d,?\d/i;

function hasNumberRows(text: string): boolean {
  return text.split(/[\r\n]+/).filter((line) => NUMBER_ROW.test(line)).length > 1;
}

function isBinary(bytes: Uint8Array): boolean {
  const isUtf16 = bytes[0] + bytes[1] === 0xff + 0xfe;
  return !isUtf16 && bytes.some((byte) => byte > 0 && byte < 8);
}

function kindOf(path: string, bytes: Uint8Array, text: string): Kind {
  if (isBinary(bytes) || text.startsWith("%PDF")) return "binary";
  if (/^\s*<(!doctype html|html)/i.test(text)) return "page";
  if (/^\s*</.test(text) && text.includes("<svg")) return "figure";
  if (/^\s*(\{|\[\s*\{)/.test(text) || OWN_SHEET.test(text) || OWN_TEXT.test(text)) return "tables";
  if (/^\s*\\documentclass/m.test(text)) return "document";
  if (kindOfFile(bytes) === "netlist" || /^\.(subckt|ends?)\b/im.test(text)) return "netlist";
  if (DATA_KEYWORD.test(text) || DATA_HEAD.test(text) || hasNumberRows(text) || DATA_NAME.test(path)) return "data";
  return NETLIST_NAME.test(path) && /^[rlck]\w*(\s+\S+){3}/im.test(text) ? "netlist" : "text";
}

export function contentOf(path: string): Content {
  const bytes = readHead(path, HEAD_BYTES);
  if (bytes.length === 0) return { kind: "empty" };
  if (OWN_PNG.test(bytes.toString("latin1"))) return { kind: "figure", isOwn: true };
  // Without the other bytes, UTF-8, UTF-16 and Latin-1 all read alike.
  const text = bytes.toString("latin1").replace(/[^\t\n\r -~]/g, "");
  const [firstLine] = text.split(/[\r\n]/, 1);
  const own = OWN_MARKS.find(([, mark]) => mark.test(firstLine));
  return own ? { kind: own[0], isOwn: true } : { kind: kindOf(path, bytes, text) };
}
