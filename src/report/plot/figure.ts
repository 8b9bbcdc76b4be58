/** A plot before it is drawn. The report, the saved figures and the workbench all draw these. */

export interface Series {
  /** What its colour means. */
  label: string;
  /** One of `COLOUR_OF`, or a case's number. It also picks the marker, which tells curves apart in grey. */
  colour: number;
  /** A place from 0 to 1 on the ordered scale, whose colour it then has. */
  rank?: number;
  /** It steps back behind the others. */
  faint?: boolean;
  /** What its kind of line means, if a figure has several. */
  variant?: string;
  line: "broad" | "solid" | "dashed" | "dotted" | "points";
  x: ArrayLike<number>;
  /** A gap is null or NaN. */
  y: ArrayLike<number | null>;
  /** On a Smith chart, each point's frequency. */
  frequency?: ArrayLike<number>;
  /** On a Smith chart, the resistance at its centre. */
  z0?: number;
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

export const FREQUENCY: Axis = { label: "Frequency", unit: "Hz" };
