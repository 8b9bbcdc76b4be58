/** Every kind of line, by its name. */
import { crlh } from "./crlh.js";
import { csrr } from "./csrr.js";
import { csrrGapless } from "./csrr-gapless.js";
import { csrrStub } from "./csrr-stub.js";
import { dgs } from "./dgs.js";
import { dualCrlh } from "./dual-crlh.js";
import { extendedCrlh } from "./extended-crlh.js";
import { lh } from "./lh.js";
import type { Line } from "./line.js";
import { ocsrr } from "./ocsrr.js";
import { osrr } from "./osrr.js";
import { rh } from "./rh.js";
import { srr } from "./srr.js";
import { srrLh } from "./srr-lh.js";

export const LINES: Record<string, Line> = {
  rh,
  lh,
  crlh,
  csrr,
  "dual-crlh": dualCrlh,
  "extended-crlh": extendedCrlh,
  "csrr-gapless": csrrGapless,
  "csrr-stub": csrrStub,
  srr,
  "srr-lh": srrLh,
  osrr,
  ocsrr,
  dgs,
};
