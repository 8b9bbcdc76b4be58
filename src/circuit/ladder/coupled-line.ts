/**
 * The exact chain matrix of two coupled transmission lines (C. R. Paul, Analysis of Multiconductor Transmission
 * Lines): A = cosh√(ZY), B = sinhc√(ZY)·Z, C = Y·sinhc√(ZY), D = Aᵀ. Both are power series in ZY, so they need
 * no eigenvectors and stay smooth where the two modes have the same speed.
 */
import { add, addProduct, constant, type Jet, product, transpose } from "./jets.js";
import { scratch } from "./scratch.js";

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

export function lineChain(z: Jet, y: Jet): Chain {
  const whole = product(z, y);
  const norm = largestRowSum(whole, scratch.length);
  // The series runs on a piece shorter than a radian, which is then doubled back to the full length.
  const halvings = Math.min(40, Math.max(0, Math.ceil(Math.log2(norm) / 2)));
  const shrink = 4 ** -halvings;
  let cosh = constant(1);
  let sinhc = constant(1);
  let power = whole;
  let coefficient = 1;
  for (let n = 1; n <= 10; n++) {
    coefficient *= shrink / ((2 * n - 1) * 2 * n);
    add(cosh, power, coefficient);
    add(sinhc, power, coefficient / (2 * n + 1));
    if (coefficient * norm ** n < 1e-14) break;
    power = product(power, whole);
  }
  for (let i = 0; i < halvings; i++) {
    sinhc = product(sinhc, cosh);
    cosh = addProduct(constant(-1), cosh, cosh, 2);
  }
  return { a: cosh, b: product(sinhc, z), c: product(y, sinhc), d: transpose(cosh) };
}
