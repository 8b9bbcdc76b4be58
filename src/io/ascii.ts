/** The bytes that shape a line of numbers. This file imports nothing, which lets the bundler write them into the scanner. */
export const LF = 10;
export const CR = 13;
export const BANG = 33;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const DOT = 46;

/** Space, tab, form feed, and the end-of-file mark of DOS. */
export function isBlank(byte: number): boolean {
  return byte === 32 || byte === 9 || byte === 12 || byte === 26;
}

export function endsNumbers(byte: number): boolean {
  return byte === LF || byte === CR || byte === BANG;
}
