/** A plot before it is drawn. The report, the saved figures and the workbench all draw these. */

export interface Series {
  /** What its colour means. */
  label: string;
  colour: number;
  /** What its kind of line means, if a figure has several. */
  variant?: string;
  line: "broad" | "solid" | "dashed" | "dotted" | "points";
  x: ArrayLike<number>;
  /** A gap is null or NaN. */
  y: ArrayLike<number | null>;
  /** On a Smith chart, each point's frequency. */
  frequency?: ArrayLike<number>;
  /** It may run off the plot, and does not widen the axis. */
  secondary?: boolean;
}

export interface Axis {
  label: string;
  /** An SI unit, which gets a prefix to suit the range; or any other, which stays as it is. */
  unit: string;
  range?: [number, number];
  /** The axis spans at most this much below its top, as for decibels near a null. */
  depth?: number;
  /** Leave out the few values that run off to a pole, and do not join its two sides. */
  robust?: boolean;
  /** A jump of more than half of this is a wrap, and is not joined. */
  period?: number;
}

export interface Figure {
  /** Fit for a file's name. */
  id: string;
  title: string;
  smith?: boolean;
  x: Axis;
  y: Axis;
  series: Series[];
  shades?: { from: number; to: number; label: string; colour?: number }[];
  marks?: { at: number; label: string }[];
}

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
export const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6b6b6b"];

export const FREQUENCY: Axis = { label: "Frequency", unit: "Hz" };
