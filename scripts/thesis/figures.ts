/** The thesis's figures that can be computed, under its own numbers. */
import {
  type CircuitSpec,
  type Crosstalk,
  type CrosstalkCase,
  crosstalk,
  dispersion,
  type Network,
  type Values,
} from "../../src/index.js";
import { formatQuantity } from "../../src/network/quantity.js";
import { crosstalkFigures, dispersionFigures, VOLTAGE, withoutGaps } from "../../src/report/plot/analysis-figures.js";
import { paintsOfCases } from "../../src/report/plot/colours.js";
import { type Figure, FREQUENCY, type Series } from "../../src/report/plot/figure.js";
import { example } from "./examples.js";
import { SECTION_3_2_4, TABLE_2, TABLE_3 } from "./tables.js";

const SWEEP = { band: [1e8, 3e9] as [number, number], points: 581 };

const numbered = (number: number, title: string, figure: Figure): Figure => ({
  ...figure,
  id: `figure-${number}`,
  title: `Figure ${number}. ${title}`,
});
const ohms = (value: number): string => formatQuantity(value, "Ω");

/** The thesis sketches these without values, so they are drawn for Table 2's case 1. */
function dispersions(): Figure[] {
  const { L_R, C_L, L_L, C_R } = TABLE_2[0];
  const draw = (...lines: CircuitSpec[]): Figure => {
    const result = dispersion(lines, { band: [5e8, 5e9], points: 901 });
    const cases = result.cases.map((entry) => ({ ...entry, beta: entry.homogeneousBeta ?? entry.beta }));
    // A homogeneous line has no lower cut-off.
    const { shades = [], marks = [], ...figure } = dispersionFigures({ ...result, cases })[0];
    const bands = shades.slice(1).map((shade, k) => (k === 0 ? { ...shade, from: 0 } : shade));
    return { ...figure, shades: bands, marks: marks.filter(({ label }) => label === "f_0") };
  };
  const plain = draw(
    { name: "right-handed", model: "rh", values: { L_R, C_R } },
    { name: "left-handed", model: "lh", values: { C_L, L_L } },
  );
  return [
    numbered(3, "Right- and left-handed lines", { ...plain, shades: [], marks: [] }),
    numbered(6, "An unbalanced CRLH line", draw({ model: "crlh", values: { L_R, C_L, L_L, C_R } })),
    numbered(7, "A balanced CRLH line", draw({ model: "crlh", values: { L_R, C_L, L_L: (L_R * C_L) / C_R, C_R } })),
  ];
}

export const VALIDATION_LOADS = [20, 200, 2000];

/** Section 3.2.4: the closed forms against the circuit. */
export function validation(rl: number): Crosstalk {
  return crosstalk({ model: "coupled-crlh", values: SECTION_3_2_4 }, { ...SWEEP, rl, rne: 200, rfe: 200 });
}

function board(number: number, title: string, model: string, values: Values): Figure {
  const result = crosstalk({ model, values, cells: 7 }, SWEEP);
  const { marks } = dispersionFigures(dispersion({ model, values }))[0];
  return numbered(number, `${title}, near end of 7 cells`, { ...crosstalkFigures(result)[0], marks });
}

export const STUDY_LOADS = [2, 34, 200];
export const STUDIES = [
  { first: 33, name: "L_L", values: [3.04e-9, 5.04e-9, 7.04e-9, 9.04e-9] },
  { first: 39, name: "C_L", values: [0.3e-12, 0.5e-12, 0.7e-12, 0.9e-12] },
];

export function study({ name, values }: (typeof STUDIES)[number], load: number): CrosstalkCase[] {
  const circuit = { model: "coupled-crlh", values: { ...SECTION_3_2_4, C_L: 0.3e-12 } };
  return crosstalk(circuit, {
    band: [5e8, 3e9],
    points: 501,
    rl: load,
    rne: load,
    rfe: load,
    sweep: { [name]: values },
  }).cases;
}

function studyFigures(number: number, cases: CrosstalkCase[], load: number): Figure[] {
  const paints = paintsOfCases(cases.map(({ name }) => name));
  const draw = (lines: Partial<Record<"inductive" | "capacitive" | "total" | "exact", Series["line"]>>): Figure => ({
    id: "",
    title: "",
    x: FREQUENCY,
    y: VOLTAGE,
    series: cases.flatMap(({ name, frequency, nearEnd }, k) =>
      Object.entries(lines).map(([variant, line]) => ({
        label: name,
        ...paints[k],
        variant,
        line,
        ...withoutGaps(frequency, nearEnd[variant as keyof typeof lines] ?? []),
      })),
    ),
  });
  return [
    numbered(number, `Near end by mechanism, ${ohms(load)} loads`, draw({ inductive: "solid", capacitive: "dashed" })),
    numbered(number + 1, `Total near end, ${ohms(load)} loads`, draw({ total: "solid", exact: "dotted" })),
  ];
}

const SPACINGS = {
  "CRLH, 5 mm": "crlh-case2-s5",
  "CRLH, 10 mm": "crlh-case2",
  "CSRR, 5 mm": "csrr-s5",
  "CSRR, 10 mm": "csrr",
  "microstrip, 5 mm": "rh-s5",
};
export type Layout = keyof typeof SPACINGS;

/** Straight from the full-wave files. */
export function spacings(...layouts: Layout[]): Crosstalk {
  return crosstalk(layouts.map((name): Network => ({ ...example(SPACINGS[name]), name })));
}

export function thesisFigures(): Figure[] {
  const simulated = (...layouts: Layout[]): Figure => crosstalkFigures(spacings(...layouts))[0];
  return [
    ...dispersions(),
    ...VALIDATION_LOADS.map((rl, k) =>
      numbered(16 + k, `Near end, R_L = ${ohms(rl)}`, crosstalkFigures(validation(rl))[0]),
    ),
    ...TABLE_2.map((values, k) => board(26 + k, `Table 2 case ${k + 1}`, "coupled-crlh", values)),
    ...STUDIES.flatMap((one) =>
      STUDY_LOADS.flatMap((load, k) => studyFigures(one.first + 2 * k, study(one, load), load)),
    ),
    board(47, "Table 3", "coupled-csrr", TABLE_3),
    numbered(51, "Near end at two spacings, simulated", simulated("CRLH, 5 mm", "CRLH, 10 mm", "microstrip, 5 mm")),
    numbered(52, "Near end of three lines, simulated", simulated(...(Object.keys(SPACINGS) as Layout[]))),
  ];
}
