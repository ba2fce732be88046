// The commands of docs/evaluation.md, on simulated sources laid out as FRGADB is published.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadModel } from '#detector';
import { parseLines, runCli } from './support/cli.js';
import { labelledFolder } from './support/labelled-folder.js';
import { scratchFolder } from './support/scratch.js';

const anomalous = ['--anomalous', 'XRG,RRG'];
const jsonl = ['--format', 'jsonl'];

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.fits'))
    .sort();

async function split(folder: string, ...flags: string[]) {
  const out = join(scratchFolder(), 'split');
  return { out, ...(await runCli(['split', folder, '--out', out, ...anomalous, ...flags])) };
}

describe('oddlobe split', () => {
  const folder = scratchFolder();
  for (const [label, count] of Object.entries({ FRI: 211, FRII: 523, XRG: 44, RRG: 25 })) {
    mkdirSync(join(folder, label));
    for (let i = 0; i < count; i++) writeFileSync(join(folder, label, `${i}.fits`), label + i);
  }

  it("holds out the paper's numbers, and puts each file in one part", async () => {
    const { out, stdout } = await split(folder, ...jsonl);
    expect(parseLines(stdout)).toEqual([
      { class: 'FRI', train: 167, valid: 22, test: 22 },
      { class: 'FRII', train: 417, valid: 53, test: 53 },
      { class: 'RRG', train: 0, valid: 12, test: 13 },
      { class: 'XRG', train: 0, valid: 22, test: 22 },
    ]);
    const parts = ['train', 'valid', 'test'].map((part) => filesIn(join(out, part)));
    expect(parts.map(({ length }) => length)).toEqual([584, 109, 110]);
    expect(parts.flat().sort()).toEqual(filesIn(folder));
  });

  it('repeats for a seed', async () => {
    const runs = await Promise.all(['5', '5', '6'].map((seed) => split(folder, '--seed', seed)));
    const [first, again, other] = runs.map(({ out }) => filesIn(out));
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  it('writes nothing into a used folder, or when a class is too small', async () => {
    const used = await runCli(['split', folder, '--out', folder]);
    expect(used).toMatchObject({ code: 1, stderr: expect.stringContaining('is not empty') });
    const small = await split(
      labelledFolder({ FRI: ['fri', 2], XRG: ['x-shaped', 1], RRG: ['ring', 1] }),
    );
    expect(small).toMatchObject({ code: 1, stderr: expect.stringContaining('FRI has too few') });
    expect(existsSync(small.out)).toBe(false);
  });
});

describe('the layout of FRGADB', () => {
  const published = labelledFolder(
    { FRI: ['fri', 12], FRII: ['frii', 16], XRG: ['x-shaped', 4], RRG: ['ring', 4] },
    { sizePx: 300 },
  );

  it('goes through split, tune and evaluate', async () => {
    const { out } = await split(published);
    const model = join(scratchFolder(), 'tuned.model');
    const tuned = await runCli(['tune', out, '--out', model, '--max-filters', '6', ...jsonl]);
    expect(tuned.code, tuned.stderr).toBe(0);
    const settings = parseLines(tuned.stdout);
    expect(settings).toHaveLength(32);
    expect(settings.map((row) => row.testGMean !== null)).toEqual(settings.map((row) => row.kept));

    const table = readFileSync(model.replace(/model$/, 'csv'), 'utf8').split('\n');
    const countOf = (stage: string) => table.filter((line) => line.startsWith(`${stage},`)).length;
    const kept = settings.filter((row) => row.kept).length;
    expect(['grid', 'sweep', 'test'].map(countOf)).toEqual([32 * 27, kept * 2 * 27, kept * 10]);
    expect((await loadModel(model)).references).toHaveLength(20);

    const flags = ['--model', model, '--normal', 'FRI,FRII', ...anomalous, ...jsonl];
    const evaluated = await runCli([
      'evaluate',
      join(out, 'test'),
      '--valid',
      join(out, 'valid'),
      ...flags,
    ]);
    expect(parseLines(evaluated.stdout)[0]).toMatchObject({ normal: 4, anomalous: 4, empty: 0 });
  });

  it('is not tuned before it is split', async () => {
    const stderr = expect.stringContaining('oddlobe split');
    expect(await runCli(['tune', published])).toMatchObject({ code: 1, stderr });
  });
});
