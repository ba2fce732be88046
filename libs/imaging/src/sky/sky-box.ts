import type { SkyPosition } from '../raster.js';

/** The ranges of right ascension and declination that some positions span. */
export class SkyBox {
  private readonly dec = new Span();
  private readonly ra = new Span();
  /** Counted from −180° to 180°, which is narrower for positions on both sides of 0°. */
  private readonly signedRa = new Span();

  add({ ra, dec }: SkyPosition): void {
    this.dec.add(dec);
    this.ra.add(ra);
    this.signedRa.add(ra > 180 ? ra - 360 : ra);
  }

  /** As "RA 359.50° to 0.50°, Dec -1.00° to 1.00°". */
  toString(): string {
    const { least, most } = this.signedRa.width < this.ra.width ? this.signedRa : this.ra;
    const ra = describeRange((least + 360) % 360, (most + 360) % 360);
    return `RA ${ra}, Dec ${describeRange(this.dec.least, this.dec.most)}`;
  }
}

class Span {
  least = Infinity;
  most = -Infinity;

  add(value: number): void {
    this.least = Math.min(this.least, value);
    this.most = Math.max(this.most, value);
  }

  get width(): number {
    return this.most - this.least;
  }
}

const describeRange = (...ends: number[]): string =>
  [...new Set(ends.map((degrees) => `${degrees.toFixed(2)}°`))].join(' to ');
