/**
 * The uniform line, or the slab, that has a cell's S-parameters. Its chain matrix is the exponential of
 * [[ξ, Z′], [Y′, −ξ]] times its length, so Z′ = γ·B/sinh γ and Y′ = γ·C/sinh γ. A symmetric cell has ξ = 0.
 */
import { Complex } from "../network/complex.js";
import { LIGHT_SPEED } from "../network/quantity.js";
import { meanImpedance, propagationOf, type Wave } from "./bloch.js";
import type { ComplexCurve, Curve, CurveMaker, Points } from "./curves.js";

/** Time runs as exp(jωt), so loss makes the imaginary parts of the index, of ε and of µ negative. */
export interface Medium<C = Curve> {
  /** The impedance at which ε = µ, in ohms. */
  z0: number;
  /** In Ω/m, H/m, S/m and F/m. */
  resistance: C;
  inductance: C;
  conductance: C;
  capacitance: C;
  /** The characteristic impedance Z_0, in ohms. */
  impedance: ComplexCurve<C>;
  /** (β·c/ω)², in a pass band. */
  effectivePermittivity: C;
  index: ComplexCurve<C>;
  /** Z_0 over `z0`. */
  relativeImpedance: ComplexCurve<C>;
  permittivity: ComplexCurve<C>;
  permeability: ComplexCurve<C>;
}

/** γ, Z′ and Y′ are for a metre. */
interface UniformLine {
  omega: number;
  gamma: Complex;
  series: Complex;
  shunt: Complex;
  impedance: Complex;
  passes: boolean;
}

function uniformLine(wave: Wave, length: number): UniformLine {
  const gamma = propagationOf(wave).scaled(1 / length);
  const mean = meanImpedance(wave);
  const ratio = wave.impedance.over(mean).times(wave.reverseImpedance.over(mean));
  const impedance = mean.times(ratio.sqrt());
  const [series, shunt] = [gamma.times(mean).times(ratio), gamma.over(mean)];
  return { omega: 2 * Math.PI * wave.frequency, gamma, series, shunt, impedance, passes: wave.passes };
}

export function mediumOf<C extends Points>(
  count: number,
  waveAt: (point: number) => Wave,
  { length, z0 }: { length: number; z0: number },
  make: CurveMaker<C>,
): Medium<C> {
  const real = (of: (line: UniformLine) => number): C => make(count, (k) => of(uniformLine(waveAt(k), length)));
  const complex = (of: (line: UniformLine) => Complex): ComplexCurve<C> => ({
    re: real((line) => of(line).re),
    im: real((line) => of(line).im),
  });
  const overVacuum = (value: Complex, omega: number): Complex => value.over(new Complex(0, omega / LIGHT_SPEED));
  return {
    z0,
    resistance: real(({ series }) => series.re),
    inductance: real(({ series, omega }) => series.im / omega),
    conductance: real(({ shunt }) => shunt.re),
    capacitance: real(({ shunt, omega }) => shunt.im / omega),
    impedance: complex(({ impedance }) => impedance),
    effectivePermittivity: real(({ gamma, omega, passes }) => (passes ? overVacuum(gamma, omega).re ** 2 : Number.NaN)),
    index: complex(({ gamma, omega }) => overVacuum(gamma, omega)),
    relativeImpedance: complex(({ impedance }) => impedance.scaled(1 / z0)),
    permittivity: complex(({ shunt, omega }) => overVacuum(shunt.scaled(z0), omega)),
    permeability: complex(({ series, omega }) => overVacuum(series.scaled(1 / z0), omega)),
  };
}
