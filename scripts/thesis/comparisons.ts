/** The thesis's printed numbers and statements, each beside what we compute. */
import { sampler } from "../../src/analysis/crosstalk.js";
import { unitOf } from "../../src/circuit/cell.js";
import { type CrosstalkCase, crosstalk, dispersion, extract, fit, simulate, type Values } from "../../src/index.js";
import { formatNumber } from "../../src/network/quantity.js";
import type { Table } from "../../src/report/document.js";
import { example } from "./examples.js";
import { type Layout, STUDIES, STUDY_LOADS, spacings, study, VALIDATION_LOADS, validation } from "./figures.js";
import { TABLE_1, TABLE_2, TABLE_3, TABLE_4 } from "./tables.js";

const CASES = ["case 1", "case 2", "case 3"];
const gigahertz = (frequency: number): string => (frequency / 1e9).toFixed(3);
const signed = (level: number): string => `${level > 0 ? "+" : ""}${level.toFixed(1)}`;
const nearEnd = ({ frequency, nearEnd: { exact } }: CrosstalkCase): ((at: number) => number) =>
  sampler(frequency, exact);

/** Each cell of the table holds one value of each set, parted by slashes. */
function elements(title: string, head: string[], ...sets: (Values | null)[][]): Table {
  const rows = Object.keys(sets[0][0] ?? {}).map((name) => {
    const [unit, scale] = unitOf(name) === "H" ? ["nH", 1e9] : ["pF", 1e12];
    return [
      { symbol: name, unit },
      ...head.map((_, k) => sets.map((set) => formatNumber((set[k]?.[name] ?? Number.NaN) * scale, 5)).join(" / ")),
    ];
  });
  return { title, head: ["Element", ...head], rows };
}

function tables(): Table[] {
  const made = TABLE_1.map((values) => simulate({ model: "coupled-crlh", values }, { band: [1e8, 3e9] }));
  const fitted = fit(["table2-case1", "table2-case2", "table2-case3", "table3-csrr"].map(example)).cases.map(
    ({ optimized }) => optimized,
  );
  const rows = TABLE_2.map((values, k) => {
    const { f_CL, f_CL_LH, f_0 } = dispersion({ model: "coupled-crlh", values }).cases[0].frequencies;
    return [
      CASES[k],
      `${TABLE_4[k].f_CL / 1e9}`,
      gigahertz(f_CL_LH),
      gigahertz(f_CL),
      `${TABLE_4[k].f_0 / 1e9}`,
      gigahertz(f_0),
    ];
  });
  return [
    elements(
      "Table 1, printed / extracted again (a round trip)",
      CASES,
      TABLE_1,
      extract(made).cases.map(({ extracted }) => extracted),
    ),
    elements("Table 2, printed / fitted again (a round trip)", CASES, TABLE_2, fitted),
    elements("Table 3, printed / fitted again (a round trip)", ["CSRR"], [TABLE_3], fitted.slice(3)),
    {
      title: "Table 4, in GHz",
      head: ["Case", "f_CL printed", "f_CL_LH", "f_CL by (5.1)", "f_0 printed", "f_0"],
      rows,
    },
  ];
}

function errata(): Table[] {
  const [{ nearEnd: near, farEnd: far }] = crosstalk(
    { model: "coupled-crlh", values: TABLE_2[0] },
    { at: [2e9] },
  ).cases;
  const level = (curve?: (number | null)[]): string => curve?.[0]?.toFixed(2) ?? "";
  const { frequencies } = dispersion({ model: "coupled-csrr", values: TABLE_3 }).cases[0];
  const edges = ["f_z", "f_L", "f_L_LH", "f_H", "f_c"];
  return [
    {
      title: "Table 2 case 1, one cell, 50 Ω, 2 GHz, in dB re 1 V",
      head: ["End", "Exact", "Closed form"],
      rows: [
        ["near", level(near.exact), level(near.total)],
        ["far", level(far.exact), level(far.total)],
      ],
    },
    { title: "The bands of Table 3, in GHz", head: edges, rows: [edges.map((name) => gigahertz(frequencies[name]))] },
  ];
}

function validations(): Table {
  const list = (frequencies: number[]): string => frequencies.map(gigahertz).join(", ") || "none";
  const rows = VALIDATION_LOADS.map((rl, k) => {
    const [{ crossovers, approximateCrossovers, nearEnd: end }] = validation(rl).cases;
    return [
      `${16 + k}`,
      `${rl}`,
      list(crossovers),
      list(approximateCrossovers),
      `${end.deviation?.rms.toFixed(1)}`,
      `${end.deviation?.worst.toFixed(1)}`,
    ];
  });
  return {
    title: "Figures 16 to 18, near end",
    head: ["Figure", "R_L (Ω)", "Crossovers by (3.38) (GHz)", "By (3.40) (GHz)", "From exact, rms (dB)", "Worst (dB)"],
    rows,
  };
}

function studies(): Table {
  const at = [1e9, 2e9, 3e9];
  const rows = STUDIES.flatMap((one) =>
    STUDY_LOADS.map((load, k) => {
      const [least, , , most] = study(one, load).map(({ frequency, nearEnd: { total = [] } }) =>
        sampler(frequency, total),
      );
      return [
        `${one.first + 2 * k + 1}`,
        one.name,
        `${load}`,
        ...at.map((frequency) => signed(most(frequency) - least(frequency))),
      ];
    }),
  );
  return {
    title: "Figures 33 to 44: the total near end at the largest value less that at the smallest, in dB",
    head: ["Figure", "Varied", "Loads (Ω)", "1 GHz", "2 GHz", "3 GHz"],
    rows,
  };
}

const PAIRS: [Layout, Layout][] = [
  ["CRLH, 5 mm", "microstrip, 5 mm"],
  ["CRLH, 10 mm", "microstrip, 5 mm"],
  ["CSRR, 5 mm", "microstrip, 5 mm"],
  ["CSRR, 5 mm", "CRLH, 5 mm"],
  ["CSRR, 10 mm", "CRLH, 10 mm"],
];

function layouts(): Table {
  const at = [1e9, 1.2e9, 1.4e9, 1.6e9, 2e9];
  const rows = PAIRS.map(([upper, lower]) => {
    const { cases, comparison } = spacings(lower, upper);
    const [reference, other] = cases.map(nearEnd);
    const mean = comparison?.differences[0].nearEnd?.mean;
    const shared =
      comparison && mean !== undefined
        ? `${signed(mean)} (${comparison.band.map((edge) => (edge / 1e9).toFixed(2)).join("–")} GHz)`
        : "none";
    return [
      `${upper} less ${lower}`,
      ...at.map((frequency) => signed(other(frequency) - reference(frequency))),
      shared,
    ];
  });
  return {
    title: "Figures 51 and 52: near-end differences in the full-wave files, in dB",
    head: ["Layouts", ...at.map((frequency) => `${frequency / 1e9} GHz`), "Mean over the left-handed band"],
    rows,
  };
}

export function comparisons(): Table[] {
  return [...tables(), ...errata(), validations(), studies(), layouts()];
}
