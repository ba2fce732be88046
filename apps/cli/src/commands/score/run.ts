import { availableParallelism } from 'node:os';
import { loadModel, type Model } from '#detector';
import { type CutoutSize, KnownSources, type Match } from '#imaging';
import type { CutOptions } from '../../inputs/cut-field.js';
import { listFiles } from '../../inputs/list-files.js';
import { type InputOptions, cutsFields } from '../../inputs/options.js';
import { readInputs } from '../../inputs/read-inputs.js';
import { Progress } from '../../output/progress.js';
import { type Format, RowWriter } from '../../output/rows.js';
import { note } from '../../output/text.js';
import { FIELD_ADVICE, type ScoreRow, type ScoringSettings } from '../../scoring/row-scorer.js';
import { ScoringPool } from '../../scoring/scoring-pool.js';

export interface ScoreOptions extends InputOptions {
  model?: string;
  workers?: number;
  descriptors?: boolean;
  alertRate?: number;
  format: Format;
}

export async function score(paths: string[], options: ScoreOptions): Promise<void> {
  const settings = await loadSettings(options);
  const files = listFiles(paths, options);
  const pool = new ScoringPool(settings, options.workers ?? availableParallelism());
  const usualSize = cutoutSizeFor(settings.model);
  const cutting: CutOptions = { ...options, usualSize, isBare: true, threads: pool.threads };
  const writer = new RowWriter(options.format, columnsFor(options));
  const progress = new Progress('scoring', cutsFields(options) ? undefined : files.length);
  let [total, rejected, fields] = [0, 0, 0];
  try {
    for await (const rows of pool.scoreInOrder(readInputs(files, cutting))) {
      // One write for the batch wakes a reader of the pipe once, not once for each row.
      process.stdout.cork();
      for (const row of rows) {
        writer.write(options.format === 'jsonl' ? row : withListsAsText(row));
        if (row.looksLikeField && fields++ === 0) note(`${row.file}: ${FIELD_ADVICE}`);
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
    await pool.close();
  }
  writer.end();
  if (rejected > 0) throw new Error(`${rejected} of ${total} rejected`);
}

async function loadSettings(options: ScoreOptions): Promise<ScoringSettings> {
  const { alertRate, beam: beamArcsec, descriptors = false } = options;
  const model = await loadModel(options.model);
  const known = options.known && (await KnownSources.load(options.known, options));
  for (const warning of known?.warnings ?? []) note(warning);
  return { model, alertRate, beamArcsec, descriptors, known: known?.shared };
}

/** The cleanings of 0.1.0 measure the noise over their whole frame, so they must be given all of it. */
const cutoutSizeFor = ({ recipe }: Model): CutoutSize =>
  ['all-islands', 'central-source'].includes(recipe.cleaning) ? 'fixed' : 'fitted';

/** Those of 0.1.0 come first, for programs that read a CSV by position. */
function columnsFor({ descriptors, carryColumns }: ScoreOptions): (keyof ScoreRow)[] {
  // prettier-ignore
  return [
    'id', 'file', 'status', 'score', 'rarity', 'alert', 'ra', 'dec', 'flags', 'resampling', 'reason',
    ...(descriptors ? (['descriptor'] as const) : []),
    'fluxJy', 'peakJyPerBeam', 'sizeArcsec', 'snr', 'beamArcsec', 'beamFrom', 'extrapolated',
    'matches', 'resembles', 'explanation',
    ...(carryColumns ? (['metadata'] as const) : []),
  ];
}

function withListsAsText(row: ScoreRow): object {
  const toText = ({ catalogue, name, separationArcsec }: Match): string =>
    `${name} (${catalogue}, ${separationArcsec.toFixed(1)} arcsec)`;
  return { ...row, flags: row.flags.join(' '), matches: row.matches.map(toText).join('; ') };
}
