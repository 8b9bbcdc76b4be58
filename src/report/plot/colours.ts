/** Which colour a quantity or a case has, in every figure. */
import { scaleLinear } from "d3-scale";
import { range } from "../../network/numbers.js";
import type { Series } from "./figure.js";

export type Paint = Pick<Series, "colour" | "rank">;

const COLOURS = [
  // Okabe and Ito's, which stay apart for colour-blind readers.
  ...["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6b6b6b"],
  ...["#5e3c99", "#8c510a", "#d7191c", "#1b8aa6"],
];
const [BLUE, RED, GREEN, PINK, ORANGE, SKY, GREY, VIOLET, BROWN, SCARLET, TEAL] = range(COLOURS.length);

/** What belongs together shares a colour: S31, the near end's voltage and the coupling's residual. */
export const COLOUR_OF = {
  transmission: BLUE,
  reflection: RED,
  receptor: GREEN,
  receptorReflection: PINK,
  nearEnd: VIOLET,
  farEnd: ORANGE,
  capacitive: TEAL,
  inductive: BROWN,
  total: GREY,
  real: BLUE,
  imaginary: RED,
  group: GREEN,
  phase: PINK,
  answer: SCARLET,
  neutral: GREY,
  "left-handed": SKY,
  stop: GREY,
  "right-handed": ORANGE,
};

/** Viridis without its palest end. It grows lighter all the way, so its order shows in grey too. */
const SCALE = ["#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#c8c020"];
/** More cases than this get the ordered scale, so that no colour repeats. */
const MOST_DISTINCT = 6;
const PREFIXES = "afpnµm kMGT";

export function colourOf({ colour, rank }: Paint): string {
  if (rank === undefined) return COLOURS[colour % COLOURS.length];
  const stops = SCALE.map((_, k) => k / (SCALE.length - 1));
  return scaleLinear(stops, SCALE)(rank);
}

/** An entry has the colour of the one that it equals in a symmetric board, so S12 has that of S21. */
export function colourOfEntry(row: number, column: number): number {
  const isAcross = (row ^ column) & 1;
  if (row >> 1 !== column >> 1) {
    if (Math.max(row, column) > 3) return isAcross ? BROWN : SKY;
    return isAcross ? COLOUR_OF.farEnd : COLOUR_OF.nearEnd;
  }
  if (row < 2) return isAcross ? COLOUR_OF.transmission : COLOUR_OF.reflection;
  return isAcross ? COLOUR_OF.receptor : COLOUR_OF.receptorReflection;
}

export function colourOfValue(unit: string): number {
  return { H: COLOUR_OF.inductive, F: COLOUR_OF.capacitive }[unit] ?? COLOUR_OF.neutral;
}

/** The numbers in a name such as "L_L=3.04 nH" or "cell m=2, g=0.25". */
function settingsIn(name: string): number[] {
  const settings = name.matchAll(/=\s*(-?[\d.]+(?:e[+-]?\d+)?)(?: ?([afpnµmkMGT])(?=[HFΩVSsm]))?/g);
  return Array.from(settings, ([, digits, prefix = " "]) => {
    return Number.parseFloat(digits) * 1000 ** (PREFIXES.indexOf(prefix) - PREFIXES.indexOf(" "));
  });
}

/**
 * The cases of a sweep, whose names state their settings, lie on the ordered scale by those. So do many cases of any
 * kind, in the order given. A few others get distinct colours.
 */
export function paintsOfCases(names: readonly string[], isOrdered = false): Paint[] {
  const settings = names.map(settingsIn);
  const isSweep = settings.every(({ length }) => length > 0 && length === settings[0].length);
  if (names.length < 2 || !(isOrdered || isSweep || names.length > MOST_DISTINCT))
    return names.map((_, colour) => ({ colour }));
  const bySetting = (a: number, b: number): number =>
    settings[a].map((value, k) => value - settings[b][k]).find(Boolean) ?? 0;
  const order = isSweep ? range(names.length).sort(bySetting) : range(names.length);
  return names.map((_, k) => ({ colour: order.indexOf(k), rank: order.indexOf(k) / (names.length - 1) }));
}
