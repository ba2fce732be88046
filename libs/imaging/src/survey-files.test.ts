import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { describeWith, realData } from '../../../test/support/needs.js';
import { ImageFile, readCatalogue, readImage, separationDegrees } from './index.js';

const pathOf = (file: string) => realData('data/files', file);

const summaryOf = (file: string, plane?: number) =>
  ImageFile.use(pathOf(file), { plane }, (image) => image.summarise());

describeWith(['data'], 'files as surveys deliver them', () => {
  const rows = parse<Record<string, string>>(readFileSync(pathOf('expected.csv')), {
    columns: true,
  });
  const isRefused = ({ file }: Record<string, string>) => /hcomp|plio/.test(file);

  it.each(rows.filter((row) => row.width && !isRefused(row)))('reads $file', async (row) => {
    const summary = await summaryOf(row.file, row.planes === '1' ? undefined : 0);
    for (const key of ['hdu', 'width', 'height', 'planes', 'blank'] as const) {
      expect(summary[key], key).toBe(Number(row[key]));
    }
    expect(Math.abs(summary.sum - Number(row.sum))).toBeLessThanOrEqual(
      1e-6 * Math.abs(summary.sum),
    );

    const { centre } = await readImage(readFileSync(pathOf(row.file)), { plane: 0 });
    expect([centre?.ra, centre?.dec]).toEqual([summary.ra, summary.dec]);
    if (row.ra === '') expect(summary.note).toContain('no position');
    else {
      const error = separationDegrees(centre!, { ra: Number(row.ra), dec: Number(row.dec) });
      expect(error * 3600).toBeLessThan(0.01);
    }
  });

  it.each(rows.filter((row) => !row.width))('says that $file holds no image', async ({ file }) => {
    await expect(summaryOf(file)).rejects.toThrow(
      /holds (a table|a one-dim|a header|random groups)/,
    );
  });

  it.each(rows.filter(isRefused))('refuses $file by name', async ({ file }) => {
    await expect(summaryOf(file)).rejects.toThrow(/^(HCOMPRESS|PLIO)_1 tile compression/);
  });

  it('finds the beam that only AIPS history gives', async () => {
    expect((await summaryOf('fits-formats/AIPS_header.fits')).beamArcsec).toBeCloseTo(45);
  });

  it.each([
    ['P205+55_test_cutout-mosaic.fits', 39, 34],
    ['P205+55-mosaic.fits', 27, 20],
  ])('finds the LoTSS catalogue in %s', async (file, inside, recovered) => {
    const catalogue = await readCatalogue(pathOf('fields/catalog_shimwell_reduced.srl.fits'));
    const field = await ImageFile.open(pathOf(`fields/${file}`));
    const [listed, found] = [field.locate(catalogue.sources), await field.findSources()];
    const cutout = await readImage(field.cutOut(listed[0]));
    field.close();

    expect(listed).toHaveLength(inside);
    expect(cutout).toMatchObject({ width: 200, beamArcsec: expect.closeTo(6) });
    const matched = listed.filter((row) =>
      found.some(({ position }) => separationDegrees(position!, row.position!) * 3600 < 15),
    );
    expect(matched.length).toBeGreaterThanOrEqual(recovered);
  });
});
