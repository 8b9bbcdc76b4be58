/** Every kind of line, by its name. */
import { crlh } from "./crlh.js";
import { csrr } from "./csrr.js";
import { lh } from "./lh.js";
import type { Line } from "./line.js";
import { rh } from "./rh.js";

export const LINES: Record<string, Line> = { rh, lh, crlh, csrr };
