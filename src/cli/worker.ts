/** A thread of the pool. It loads the command's own bundle. */
import { loadCommand } from "./bundle.js";

export const { work } = loadCommand(__dirname, require, "thread");
