/** Public files against the values that their makers give. */
import type { FitOptions, Values } from "../../src/index.js";
import { formatPercent } from "../../src/network/quantity.js";
import type { Finding } from "../targets.js";
import { atMost, load, one, PUBLIC, worst } from "./checks.js";

export function published(): Finding[] {
  const against = (what: string, most: number, file: string, options: FitOptions, wanted: Values): Finding =>
    atMost(what, most, [worst(one(load(file, PUBLIC), options).optimized, wanted)], formatPercent);
  const netlist = "* series\n.param L=72n C=23.3p\n.subckt lc in out\nL1 in m {L}\nC1 m out {C}\n.ends\n";
  return [
    against(
      "a π band-pass filter against its designer's values",
      1e-3,
      "lc-bandpass-pi-crlh-topology-designer.s2p",
      { model: "crlh", cell: "pi" },
      { L_R: 43.636e-9, C_L: 2.419e-12, L_L: 2.077e-9, C_R: 50.812e-12 },
    ),
    against(
      "a series LC, from a netlist a factor of 3 off",
      1e-3,
      "lc-series-24nh-70pf-designer.s2p",
      { netlist },
      { L: 24e-9, C: 70e-12 },
    ),
    against(
      "a coupled microstrip against Cadence PowerSI's values",
      5e-3,
      "coupled-microstrip-500mil-polar.s4p",
      { model: "coupled-rh", host: "distributed", loss: true, band: [7.5e8, 1.25e9] },
      { L_G: 5.30985e-9, L_GR: 1.96723e-9, C_G: 0.76169e-12, C_GR: 0.256309e-12 },
    ),
  ];
}
