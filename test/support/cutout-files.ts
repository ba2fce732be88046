import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { simulatedCutouts } from './cutouts.js';
import { scratchFolder } from './scratch.js';

/** A new folder of simulated cutouts, each named by its id. */
export function writeCutouts(...survey: Parameters<typeof simulatedCutouts>) {
  const folder = scratchFolder();
  for (const { id, fits } of simulatedCutouts(...survey)) {
    writeFileSync(join(folder, `${id}.fits`), fits);
  }
  return folder;
}
