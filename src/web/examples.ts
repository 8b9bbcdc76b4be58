/** The examples that come with the page. All of them are simulated. */

/** One input to fetch: a file, or tables that hold its parts. With `ports` it is a part of a board. */
export interface Listed {
  files: { name: string; url: string }[];
  ports?: number[];
}

export interface Example {
  title: string;
  about: string;
  inputs: Listed[][];
}

function listed(name: string, ports?: number[], folder = ""): Listed {
  return { files: [{ name, url: `examples/${folder}${name}` }], ports };
}

const BOARD = { near: [1, 3], far: [1, 4], generator: [1, 2], receptor: [3, 4] };
const FULL_WAVE = "Full-wave simulation";

export const EXAMPLES: Example[] = [
  { title: "A CRLH cell", about: FULL_WAVE, inputs: [[listed("crlh-case2.s4p")]] },
  { title: "A CSRR cell", about: FULL_WAVE, inputs: [[listed("csrr.s4p")]] },
  { title: "Three cells to compare", about: FULL_WAVE, inputs: [1, 2, 3].map((k) => [listed(`crlh-case${k}.s4p`)]) },
  {
    title: "One cell in two lengths",
    about: FULL_WAVE,
    inputs: [[listed("crlh-case2.s4p")], [listed("crlh-case2-2cells.s4p")]],
  },
  {
    title: "A board in four parts",
    about: "Circuit simulation of seven cells",
    inputs: [Object.entries(BOARD).map(([part, ports]) => listed(`board7-${part}.s2p`, ports))],
  },
  {
    title: "A sweep to tune",
    about: FULL_WAVE,
    inputs: [2, 5, 8, 11].flatMap((m) => [0.2, 0.3].map((g) => [listed(`crlh-m${m}-g${g}.s2p`, undefined, "sweep/")])),
  },
  { title: "Table 2, case 1", about: "Circuit simulation", inputs: [[listed("table2-case1.s4p")]] },
];
