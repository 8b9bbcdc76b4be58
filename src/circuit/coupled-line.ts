/**
 * The exact chain matrix of two coupled transmission lines (C. R. Paul, Analysis of Multiconductor Transmission
 * Lines): A = cosh√(ZY), B = sinhc√(ZY)·Z, C = Y·sinhc√(ZY), D = Aᵀ. Both are power series in ZY, so they need
 * no eigenvectors and stay smooth where the two modes have the same speed.
 */
import type { Jet, Jets } from "./jets.js";

export interface Chain {
  a: Jet;
  b: Jet;
  c: Jet;
  d: Jet;
}

function largestRowSum({ value }: Jet, length: number): number {
  let largest = 0;
  for (let i = 0; i < length; i += 4) {
    const row = Math.abs(value[i]) + Math.abs(value[i + 1]) + Math.abs(value[i + 2]) + Math.abs(value[i + 3]);
    if (row > largest) largest = row;
  }
  return largest;
}

export function lineChain(jets: Jets, z: Jet, y: Jet): Chain {
  const whole = jets.product(z, y);
  const norm = largestRowSum(whole, jets.length);
  // The series runs on a piece shorter than a radian, which is then doubled back to the full length.
  const halvings = Math.min(40, Math.max(0, Math.ceil(Math.log2(norm) / 2)));
  const shrink = 4 ** -halvings;
  let cosh = jets.constant(1);
  let sinhc = jets.constant(1);
  let power = whole;
  let coefficient = 1;
  for (let n = 1; n <= 10; n++) {
    coefficient *= shrink / ((2 * n - 1) * 2 * n);
    jets.add(cosh, power, coefficient);
    jets.add(sinhc, power, coefficient / (2 * n + 1));
    if (coefficient * norm ** n < 1e-14) break;
    power = jets.product(power, whole);
  }
  for (let i = 0; i < halvings; i++) {
    sinhc = jets.product(sinhc, cosh);
    cosh = jets.addProduct(jets.constant(-1), cosh, cosh, 2);
  }
  return { a: cosh, b: jets.product(sinhc, z), c: jets.product(y, sinhc), d: jets.transpose(cosh) };
}
