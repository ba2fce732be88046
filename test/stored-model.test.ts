import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseLines, runCli } from './support/cli.js';

it.each([
  [1, 'survey.model'],
  [2, 'multiscale.model'],
])('scores with a version %i model as its own release did', async (version, model) => {
  const fixture = (name: string) =>
    join(import.meta.dirname, 'fixtures', `model-v${version}`, name);
  const stored = Object.entries<{ score: number; rarity: number }>(
    JSON.parse(readFileSync(fixture('scores.json'), 'utf8')),
  );
  const images = stored.map(([id]) => fixture(`${id}.fits.gz`));
  const { stdout } = await runCli([
    'score',
    ...images,
    '--model',
    fixture(model),
    '--format',
    'jsonl',
  ]);
  expect(stored).toHaveLength(3);
  expect(parseLines(stdout)).toMatchObject(
    stored.map(([id, { score, rarity }]) => ({
      id,
      score: expect.closeTo(score, 3),
      rarity: expect.closeTo(rarity, 3),
    })),
  );
});
