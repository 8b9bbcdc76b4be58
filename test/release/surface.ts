/** What a program can see of a release: the JSON of some commands, as key paths and as values. */

const DATA = "data/s2p";
const BAND = ["--band", "0.3GHz:2.5GHz"];
const PARTS = `${DATA}/board7-near.s2p@1,3+${DATA}/board7-far.s2p@1,4+${DATA}/board7-generator.s2p@1,2+${DATA}/board7-receptor.s2p@3,4`;
const CRLH = "L_R=2.3nH,C_L=1.49pF,L_L=3.14nH,C_R=1.6pF";
const COUPLED = ["--model", "coupled-crlh", "--set", `${CRLH},L_G=2.4nH,C_G=0.92pF,L_GR=0.063nH,C_GR=0.029pF`];
const CSRR = ["--model", "csrr", "--set", "L_R=4.96nH,C_L=1.27pF,L_L=3.22nH,C_R=4.01pF,C_c=19.58pF"];

export const RUNS = {
  exact: ["fit", `${DATA}/table2-case1.s4p`, `${DATA}/table3-csrr.s4p`],
  lumped: ["fit", `${DATA}/crlh-case1.s4p`, `${DATA}/crlh-case3.s4p`, ...BAND],
  distributed: ["fit", `${DATA}/crlh-case2.s4p`, ...BAND, "--host", "distributed"],
  lossy: ["fit", `${DATA}/csrr.s4p`, "--band", "0.5GHz:2GHz", "--loss", "--model", "coupled-csrr"],
  pi: ["fit", `${DATA}/rh-s5.s4p`, "--band", "0.1GHz:1GHz", "--cell", "pi", "--model", "coupled-rh"],
  shared: ["fit", `${DATA}/crlh-case1.s4p`, `${DATA}/crlh-case2.s4p`, ...BAND, "--share", "L_G,C_G"],
  ranked: ["fit", `${DATA}/board7-generator.s2p`, "--feeds", "65ps", "--cells", "7", "--model", "rh", "--compare"],
  parts: ["fit", PARTS, "--cells", "7", "--feeds", "auto", "--model", "coupled-crlh"],
  extract: ["extract", `${DATA}/crlh-case2.s4p`, ...BAND],
  info: ["info", `${DATA}/crlh-case1.s4p`],
  dispersion: ["dispersion", "--model", "crlh", "--set", CRLH, "--points", "5"],
  "dispersion of a ring": ["dispersion", ...CSRR, "--points", "5"],
  "dispersion on a host": ["dispersion", "--model", "crlh", "--set", CRLH, "--host", "distributed", "--points", "5"],
  "dispersion of a ring on a host": ["dispersion", ...CSRR, "--host", "distributed", "--points", "5"],
  crosstalk: ["crosstalk", ...COUPLED, "--sweep", "L_L=3nH,5nH", "--band", "0.5GHz:3GHz", "--points", "5"],
  design: ["design", ...COUPLED, "--band", "1.5GHz:2GHz", "--bound", "L_L=2nH:8nH", "--limit", "f_CL=1.2GHz"],
};

/** Wording, and figures that judge a fit. A later release may correct these, so only their keys are held. */
const FREE = /\.(message|reason|warnings|uncertainty|feedUncertainty|verdict|validBand|comparison|correlated|drift)\b/;

/** Every leaf by its path, with null for one whose value is not held. */
export function leavesOf(json, path = "") {
  if (json === null || typeof json !== "object") return { [path]: FREE.test(path) ? null : json };
  const isFreeList = Array.isArray(json) && FREE.test(path);
  const parts = Object.entries(json).map(([key, part]) => leavesOf(part, `${path}.${isFreeList ? "*" : key}`));
  return Object.assign({}, ...parts);
}

export const flagsIn = (help) =>
  [...help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)/gm)].flatMap((m) => m.slice(1).filter(Boolean));
