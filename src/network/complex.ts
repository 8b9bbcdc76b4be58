/** Complex scalars, for code that runs once per sweep. The fit's inner loops use blocks.ts. */
export class Complex {
  readonly re: number;
  readonly im: number;

  constructor(re: number, im = 0) {
    this.re = re;
    this.im = im;
  }

  static at(data: Float64Array, index: number): Complex {
    return new Complex(data[index], data[index + 1]);
  }

  static polar(magnitude: number, angle: number): Complex {
    return new Complex(magnitude * Math.cos(angle), magnitude * Math.sin(angle));
  }

  store(data: Float64Array, index: number): void {
    data[index] = this.re;
    data[index + 1] = this.im;
  }

  plus(z: Complex): Complex {
    return new Complex(this.re + z.re, this.im + z.im);
  }

  minus(z: Complex): Complex {
    return new Complex(this.re - z.re, this.im - z.im);
  }

  times(z: Complex): Complex {
    return new Complex(this.re * z.re - this.im * z.im, this.re * z.im + this.im * z.re);
  }

  scaled(k: number): Complex {
    return new Complex(this.re * k, this.im * k);
  }

  over(z: Complex): Complex {
    const norm = z.re * z.re + z.im * z.im;
    return new Complex((this.re * z.re + this.im * z.im) / norm, (this.im * z.re - this.re * z.im) / norm);
  }

  abs(): number {
    return Math.sqrt(this.re * this.re + this.im * this.im);
  }

  arg(): number {
    return Math.atan2(this.im, this.re);
  }

  sqrt(): Complex {
    return Complex.polar(Math.sqrt(this.abs()), this.arg() / 2);
  }

  exp(): Complex {
    return Complex.polar(Math.exp(this.re), this.im);
  }

  log(): Complex {
    return new Complex(Math.log(this.abs()), this.arg());
  }
}

export const ZERO = new Complex(0);
export const ONE = new Complex(1);
