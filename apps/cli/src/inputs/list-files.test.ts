import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it, vi } from 'vitest';
import { scratchFolder } from '../../../../test/support/scratch.js';
import { idOf } from './input.js';
import { listFiles } from './list-files.js';

it.each([
  ['a/218.4670+00.6251.fits.gz', '218.4670+00.6251'],
  ['J0820.9+4635.1.FIT', 'J0820.9+4635.1'],
  ['image.pbcor.fits.fz', 'image.pbcor'],
  ['source.dat.gz', 'source'],
  ['J0820.9+4635.1', 'J0820.9+4635.1'],
  ['.fits', '.fits'],
])('gives %s the id %s', (file, id) => expect(idOf(file)).toBe(id));

it('lists the images under a folder once each, by name or by content, and notes the rest', () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'b'));
  symlinkSync(folder, join(folder, 'b', 'loop'));
  symlinkSync(join(folder, 'gone'), join(folder, 'dangling'));
  const files = {
    'c.png': 'damaged',
    'b/unnamed': gzipSync('SIMPLE  = T'),
    'a.fits': '',
    'catalogue.fits': '',
    'labels.csv.gz': gzipSync('id,label'),
    '.hidden.fits': '',
    'd.fits.part': 'SIMPLE  = T',
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);

  const listed = listFiles([join(folder, 'z.fits'), folder], {
    catalogue: join(folder, 'catalogue.fits'),
  });

  expect(listed.map((file) => relative(folder, file))).toEqual([
    'z.fits',
    'a.fits',
    'b/unnamed',
    'c.png',
    'dangling',
  ]);
  expect(stderr).toHaveBeenCalledWith(expect.stringMatching(/Skipped.*labels\.csv\.gz/));
  stderr.mockRestore();
});

it('refuses a folder with nothing to read', () => {
  expect(() => listFiles([scratchFolder()])).toThrow('no images in');
});
