/** The views that are a click away. */
import "./tools.css";
import "./tune.css";
import { catalogue } from "./catalogue.js";
import { crosstalkSweep } from "./crosstalk-sweep.js";
import { design } from "./design.js";
import { health } from "./health.js";
import { ranking } from "./ranking.js";
import type { Tool } from "./tool.js";
import { tune } from "./tune.js";

export const TOOLS: Tool[] = [catalogue, ranking, health, crosstalkSweep, design, tune];
