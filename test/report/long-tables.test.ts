import { expect, test } from "vitest";
import { pendingCrosstalk } from "../../src/analysis/crosstalk.js";
import { pendingDispersions } from "../../src/analysis/dispersion.js";
import { crosstalk, dispersion, simulate, tabulate } from "../../src/index.js";
import { crosstalkPieces, dispersionPieces } from "../../src/report/long-tables.js";
import { BAND, valuesFor } from "../helpers.js";

const CIRCUIT = { model: "coupled-crlh", values: valuesFor("coupled-crlh") };
const inputs = () => [
  CIRCUIT,
  { ...CIRCUIT, cell: "l", cells: 2, name: '=a,"b"' },
  simulate(CIRCUIT, { band: BAND, points: 21 }),
];

test.each(["csv", "json"])("the pieces of a long %s are the text of tabulate, and each is short", (format) => {
  const sweep = { band: [0, 3e9], points: 1100 };
  const [swept, scaled] = [
    { ...sweep, sweep: { rl: [50, 200] } },
    { ...sweep, length: 0.02 },
  ];
  for (const [pieces, result] of [
    [[...crosstalkPieces(pendingCrosstalk(inputs(), swept), format)], crosstalk(inputs(), swept)],
    [[...dispersionPieces(pendingDispersions(inputs(), scaled), 0.02, format)], dispersion(inputs(), scaled)],
  ]) {
    const whole = tabulate(result, { format });
    expect(pieces.join("") === whole).toBe(true);
    expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(whole.length / 3);
  }
});
