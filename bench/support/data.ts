import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { packageFile } from '#common';

/** A path under the folder that holds the real `data` and the `reference` values. */
export function realData(...parts: string[]): string {
  const path = resolve(process.env.ODDLOBE_TEST_DATA ?? packageFile('..', 'shared'), ...parts);
  if (!existsSync(path)) throw new Error(`${path} is missing: set ODDLOBE_TEST_DATA`);
  return path;
}

/** The real FIRST cutouts in order of path: those of one split, or all 1,419. */
export function cutoutFiles(split: '' | 'train' | 'valid' | 'test' = ''): string[] {
  const folder = realData('data', 'first-fits', split);
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.fits.gz'))
    .sort()
    .map((name) => join(folder, name));
}
