/** The layout of a response. This file imports nothing, which lets the bundler write its numbers into the inner loops. */

/** Frequencies are evaluated this many at a time, which keeps the work in the processor's cache. */
export const CHUNK = 128;

/** From one entry of a response to the next, and from a cell's reflection to its transmission. */
export const NEXT = 2 * CHUNK;
export const THROUGH = 3 * NEXT;
