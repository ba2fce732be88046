import { copyFileSync, linkSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { cutoutFiles } from './data.js';

/** A folder of the real cutouts over and over, each time under a new id. */
export function surveyFolder(parent: string, name: string, count: number): string {
  const folder = join(parent, name);
  const originals = cutoutFiles();
  const pathOf = (index: number): string => join(folder, `${name}-${index}.fits.gz`);
  mkdirSync(folder);
  for (let index = 0; index < count; index++) {
    if (index < originals.length) copyFileSync(originals[index], pathOf(index));
    else linkSync(pathOf(index % originals.length), pathOf(index));
  }
  return folder;
}
