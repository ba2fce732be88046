import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { separationDegrees } from '../sky/angles.js';
import { findWithin, indexPositions } from '../sky/zone-index.js';
import { saved } from '../testing/fits-file.js';
import { KnownSources } from './known-sources.js';

const load = (...tables: string[]) => KnownSources.load(tables.map((table) => saved(table)));
const names = (matches: { name: string }[]) => matches.map(({ name }) => name);
const NORTHWARD = `name,ra,dec\n${[8, 25, 70].map((arcsec) => `é${arcsec},150,${arcsec / 3600}`).join('\n')}`;
const HERE = { ra: 150, dec: 0 };

it('finds what a search of every row finds, at the poles and across RA 0', () => {
  const between = (min: number, max: number) =>
    fc.integer({ min: min * 1e4, max: max * 1e4 }).map((steps) => steps / 1e4);
  const position = fc.record({
    ra: fc.oneof(between(0, 0.25), between(359.75, 360), between(0, 360)).map((ra) => ra % 360),
    dec: fc.oneof(between(89.75, 90), between(-90, -89.75), between(60, 60.25)),
  });
  const positions = fc.array(position, { minLength: 60, maxLength: 60 });
  const radii = fc.oneof(between(0, 0.5), between(0, 100)).map((degrees) => degrees + 1e-7);
  fc.assert(
    fc.property(positions, position, radii, (rows, centre, radius) => {
      const index = indexPositions(
        rows.map(({ ra }) => ra),
        rows.map(({ dec }) => dec),
      );
      const found = findWithin(index, centre, radius).map(({ row }) => row);
      expect(found.sort((a, b) => a - b)).toEqual(
        rows.flatMap((row, i) => (separationDegrees(centre, row) <= radius ? [i] : [])),
      );
    }),
    { seed: 1, numRuns: 200 },
  );
});

it("matches within a radius that follows the source's size and the beam", async () => {
  const known = await load(NORTHWARD);
  expect(names(known.match(HERE, null, null))).toEqual(['é8']);
  expect(names(known.match(HERE, 40, 5))).toEqual(['é8']);
  expect(names(known.match(HERE, 50, 5))).toEqual(['é8', 'é25']);
  expect(names(known.match(HERE, null, 45))).toEqual(['é8', 'é25']);
  expect(names(known.match(HERE, 140, 5))).toEqual(['é8', 'é25', 'é70']);
  expect(known.match(null, 140, 5)).toEqual([]);
});

it('names the catalogue, and a row without a name by its position', async () => {
  const file = saved('ra,dec\n359.999,0\nx,0\n');
  const known = await KnownSources.load([file]);
  expect(known.match({ ra: 0.001, dec: 0 })).toEqual([
    { catalogue: basename(file), name: 'J235959.76+000000.0', separationArcsec: 7.2 },
  ]);
  expect(known.warnings).toEqual([expect.stringContaining('line 3')]);
});

it('keeps the nearest five of each catalogue', async () => {
  const crowd = [6, 5, 4, 3, 2, 1, 0].map((arcsec) => `c${arcsec},150,${arcsec / 3600}`);
  const known = await load(NORTHWARD, `name,ra,dec\n${crowd.join('\n')}`);
  expect(names(known.match(HERE))).toEqual(['c0', 'c1', 'c2', 'c3', 'c4', 'é8']);
});

it('reaches another thread without a copy', async () => {
  const known = await load(NORTHWARD);
  const { port1, port2 } = new MessageChannel();
  port1.postMessage(known.shared);
  const [shared] = await once(port2, 'message');
  port1.close();
  known.shared.catalogues[0].names.set(Buffer.from('à'));
  expect(names(new KnownSources(shared).match(HERE))).toEqual(['à8']);
});

it('has a fingerprint that follows the rows, but not the order of the files', async () => {
  const [a, b] = [saved(NORTHWARD), saved('ra,dec\n1,2\n')];
  const fingerprint = async (...files: string[]) => (await KnownSources.load(files)).fingerprint;
  const first = await fingerprint(a, b);
  expect(await fingerprint(b, a)).toBe(first);
  expect(await fingerprint(a)).not.toBe(first);
  for (const changed of ['ra,dec\n1,2.001\n', 'name,ra,dec\nA,1,2\n']) {
    writeFileSync(b, changed);
    expect(await fingerprint(a, b)).not.toBe(first);
  }
});

it('names the file that cannot be read', async () => {
  const file = saved('x,y\n1,2\n');
  await expect(KnownSources.load([file])).rejects.toThrow(`${file}: `);
});
