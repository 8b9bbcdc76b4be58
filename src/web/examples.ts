/** The examples that come with the page. All of them are simulated. */
import type { FitOptions } from "../fit/options.js";

/** A file to fetch. With `ports` it is a part of a board. */
export interface Listed {
  name: string;
  url?: string;
  ports?: number[];
}

export interface Example {
  title: string;
  inputs: Listed[][];
  options: FitOptions;
}

const BOARD = { near: [1, 3], far: [1, 4], generator: [1, 2], receptor: [3, 4] };

export const EXAMPLES: Example[] = [
  {
    title: "CRLH cell, full-wave simulation",
    inputs: [[{ name: "crlh-case2.s4p" }]],
    options: { band: [3e8, 2.5e9], host: "distributed" },
  },
  {
    title: "Three CRLH cells, full-wave simulation",
    inputs: [1, 2, 3].map((k) => [{ name: `crlh-case${k}.s4p` }]),
    options: { band: [3e8, 2.5e9] },
  },
  { title: "CSRR cell, full-wave simulation", inputs: [[{ name: "csrr.s4p" }]], options: { band: [5e8, 2e9] } },
  { title: "Table 2 case 1, circuit simulation", inputs: [[{ name: "table2-case1.s4p" }]], options: {} },
  {
    title: "Seven-cell board in four parts, circuit simulation",
    inputs: [Object.entries(BOARD).map(([part, ports]) => ({ name: `board7-${part}.s2p`, ports }))],
    options: { cells: 7, feeds: "auto" },
  },
];
