import { availableParallelism } from 'node:os';
import { loadModel } from '#detector';
import { listFiles } from '../../inputs/list-files.js';
import { type InputOptions, cutsFields } from '../../inputs/options.js';
import { readInputs } from '../../inputs/read-inputs.js';
import { Progress } from '../../output/progress.js';
import { type Format, RowWriter } from '../../output/rows.js';
import { note } from '../../output/text.js';
import type { ScoreRow } from '../../scoring/row-scorer.js';
import { scoreInOrder } from '../../scoring/score-in-order.js';

export interface ScoreOptions extends InputOptions {
  model?: string;
  workers?: number;
  descriptors?: boolean;
  alertRate?: number;
  format: Format;
}

// prettier-ignore
const COLUMNS: (keyof ScoreRow)[] = [
  'id', 'file', 'status', 'score', 'rarity', 'alert', 'ra', 'dec', 'flags', 'resampling', 'reason',
];

export async function score(paths: string[], options: ScoreOptions): Promise<void> {
  const { alertRate, descriptors = false, workers = availableParallelism() } = options;
  const settings = { model: await loadModel(options.model), alertRate, descriptors };
  const files = listFiles(paths, options);
  const writer = new RowWriter(options.format, descriptors ? [...COLUMNS, 'descriptor'] : COLUMNS);
  const progress = new Progress('scoring', cutsFields(options) ? undefined : files.length);
  let [total, rejected] = [0, 0];
  try {
    for await (const rows of scoreInOrder(readInputs(files, options), settings, workers)) {
      // One write for the batch wakes a reader of the pipe once, not once for each row.
      process.stdout.cork();
      for (const row of rows) {
        writer.write(options.format === 'jsonl' ? row : { ...row, flags: row.flags.join(' ') });
        if (row.status !== 'rejected') continue;
        rejected++;
        note(`${row.file}: ${row.reason}`);
      }
      process.stdout.uncork();
      progress.update((total += rows.length));
      await writer.drained();
    }
  } finally {
    progress.end();
  }
  writer.end();
  if (rejected > 0) throw new Error(`${rejected} of ${total} rejected`);
}
