import { onTestFinished } from 'vitest';
import { scratchFolder } from '../../../../test/support/scratch.js';
import { History } from '../history.js';

/** A history that is closed when the test ends. */
export async function openHistory(
  dataDir = scratchFolder(),
  options?: Parameters<typeof History.open>[1],
) {
  const history = await History.open(dataDir, options);
  onTestFinished(() => history.close());
  return history;
}
