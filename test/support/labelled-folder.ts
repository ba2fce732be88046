import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFits } from '#imaging';
import { type Shape, simulateSource } from '#simulator';
import { scratchFolder } from './scratch.js';

/** A new folder with a subfolder of simulated FITS for each class. The label `.` is the top. */
export function labelledFolder(
  classes: Record<string, [Shape, number]>,
  { seed = 0, sizePx = 150 } = {},
) {
  const folder = scratchFolder();
  for (const [label, [shape, count]] of Object.entries(classes)) {
    mkdirSync(join(folder, label), { recursive: true });
    for (let serial = 0; serial < count; serial++) {
      const image = simulateSource({ shape, sizePx, seed: seed++ });
      writeFileSync(join(folder, label, `${shape}-${serial}.fits`), writeFits(image));
    }
  }
  return folder;
}
