import { copyFile, mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { Random } from '#detector';
import { UsageError } from '#settings';
import { listClasses, pickClasses } from '../../labelled/folder.js';
import { Progress } from '../../output/progress.js';
import type { Format } from '../../output/rows.js';
import { writeRows } from '../../output/write-rows.js';

export interface SplitOptions {
  out: string;
  anomalous?: string[];
  validShare: number;
  testShare: number;
  seed: number;
  format: Format;
}

interface ClassSplit {
  readonly label: string;
  readonly parts: Record<'train' | 'valid' | 'test', string[]>;
}

export async function split(folder: string, options: SplitOptions): Promise<void> {
  const { out, anomalous = [], validShare, testShare } = options;
  if (validShare + testShare >= 1) {
    throw new UsageError('--valid-share and --test-share leave nothing to train on');
  }
  const classes = listClasses(folder);
  pickClasses(classes, anomalous, { folder, flag: '--anomalous' });
  const existing = await readdir(out).catch(() => []);
  if (existing.length > 0)
    throw new Error(`${out} is not empty, and old files would blur the split`);

  const splits = [...classes].map(([label, files]) => {
    // A class's split does not depend on which other classes there are.
    const shuffled = new Random(options.seed).shuffled(files);
    const parts = anomalous.includes(label) ? halve(shuffled) : holdOut(shuffled, options);
    if (!anomalous.includes(label) && parts.train.length === 0) {
      throw new Error(`${label} has too few cutouts to split: ${files.length}`);
    }
    return { label, parts };
  });
  await copyInto(out, splits, folder);

  const counts = splits.map(({ label, parts: { train, valid, test } }) => ({
    class: label,
    train: train.length,
    valid: valid.length,
    test: test.length,
  }));
  writeRows(counts, options.format);
}

/** Rounds up, as the paper does, but not for a product such as 0.1 × 30 that is barely over. */
const countOf = (files: readonly string[], share: number): number =>
  Math.ceil(share * files.length - 1e-9);

function holdOut(files: string[], { validShare, testShare }: SplitOptions): ClassSplit['parts'] {
  const testEnd = countOf(files, testShare);
  const validEnd = testEnd + countOf(files, validShare);
  return {
    train: files.slice(validEnd),
    valid: files.slice(testEnd, validEnd),
    test: files.slice(0, testEnd),
  };
}

function halve(files: string[]): ClassSplit['parts'] {
  const testEnd = countOf(files, 0.5);
  return { train: [], valid: files.slice(testEnd), test: files.slice(0, testEnd) };
}

/** The folder appears whole or not at all, so half a split cannot pass for one. */
async function copyInto(out: string, splits: ClassSplit[], source: string): Promise<void> {
  await mkdir(dirname(resolve(out)), { recursive: true });
  const staging = await mkdtemp(`${resolve(out)}.partial-`);
  const copies = splits.flatMap(({ parts }) =>
    Object.entries(parts).flatMap(([part, files]) =>
      files.map((file) => ({ file, copy: join(staging, 'split', part, relative(source, file)) })),
    ),
  );
  const progress = new Progress('Copying', copies.length);
  try {
    for (const { file, copy } of copies) {
      await mkdir(dirname(copy), { recursive: true });
      await copyFile(file, copy);
      progress.advance();
    }
    await rename(join(staging, 'split'), out);
  } finally {
    progress.end();
    await rm(staging, { recursive: true, force: true });
  }
}
