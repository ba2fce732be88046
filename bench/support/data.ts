import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { packageFile } from '#common';

/** A path under the folder that holds the real `data` and the `reference` values. */
export function realData(...parts: string[]): string {
  const path = resolve(process.env.ODDLOBE_TEST_DATA ?? packageFile('..', 'shared'), ...parts);
  if (!existsSync(path)) throw new Error(`${path} is missing: set ODDLOBE_TEST_DATA`);
  return path;
}

/** The images of one of the real sets, or of a folder in it, in order of path. */
export function imageFiles(...parts: string[]): string[] {
  const folder = realData('data', ...parts);
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(fits(\.gz)?|png)$/.test(name))
    .sort()
    .map((name) => join(folder, name));
}

/** The real FIRST cutouts: those of one split, or all 1,419. */
export const cutoutFiles = (split: '' | 'train' | 'valid' | 'test' = ''): string[] =>
  imageFiles('first-fits', split);
