/** The views that are a click away. */
import type { Tool } from "./tool.js";

export const TOOLS: Tool[] = [];
