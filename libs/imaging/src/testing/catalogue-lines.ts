import { expect } from 'vitest';
import { readCatalogue } from '../catalogue/read-catalogue.js';
import type { CatalogueOptions } from '../catalogue/source.js';
import { saved } from './fits-file.js';

export async function read(lines: string[], options?: CatalogueOptions) {
  const { sources, badRows, warnings } = await readCatalogue(saved(lines.join('\n')), options);
  return { sources, badRows, warnings };
}

export const near = (ra: number, dec: number, digits = 6) => ({
  ra: expect.closeTo(ra, digits),
  dec: expect.closeTo(dec, digits),
});
export const [A, B] = [near(150.5, -0.5), near(15, 45.25)];
export const size = (arcsec: number) => expect.closeTo(arcsec, 6);
