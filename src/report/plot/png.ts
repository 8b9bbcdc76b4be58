/** What a rasteriser leaves out of a PNG: its size on paper, and who wrote it. */

const DOTS_PER_INCH = 600;
const DOTS_PER_MILLIMETRE = DOTS_PER_INCH / 25.4;
/** The signature and the header, which have to come first. */
const HEAD_BYTES = 33;

/** How many pixels wide a drawing of `onPaper` is. */
export function pixelsAcross(svg: string): number {
  return Math.round(DOTS_PER_MILLIMETRE * Number(/ width="(\d+)mm"/.exec(svg)?.[1]));
}

function word(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);
}

function checksum(bytes: readonly number[]): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

function chunk(type: string, data: readonly number[]): number[] {
  const body = [...new TextEncoder().encode(type), ...data];
  return [...word(data.length), ...body, ...word(checksum(body))];
}

export function withResolution(png: Uint8Array): Uint8Array<ArrayBuffer> {
  const perMetre = word(Math.round(1000 * DOTS_PER_MILLIMETRE));
  const added = [
    ...chunk("pHYs", [...perMetre, ...perMetre, 1]),
    ...chunk("tEXt", [...new TextEncoder().encode("Software\0cellfit")]),
  ];
  const whole = new Uint8Array(png.length + added.length);
  whole.set([...png.subarray(0, HEAD_BYTES), ...added]);
  whole.set(png.subarray(HEAD_BYTES), HEAD_BYTES + added.length);
  return whole;
}
