import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadModel } from '#detector';
import { runCli } from './support/cli.js';
import { labelledFolder } from './support/labelled-folder.js';
import { scratchFolder } from './support/scratch.js';

async function train(folder: string, ...flags: string[]) {
  const out = join(scratchFolder(), 'new folder', 'mine.model');
  const run = await runCli(['train', folder, '--out', out, ...flags]);
  return { ...run, model: existsSync(out) ? await loadModel(out) : undefined };
}

function fileWith(content: string | Buffer) {
  const file = join(scratchFolder(), 'bank.json');
  writeFileSync(file, content);
  return file;
}

describe('oddlobe train', () => {
  const folder = labelledFolder({ FRI: ['fri', 10], FRII: ['frii', 10] });

  it('learns from class folders, the same for a seed', async () => {
    const [first, again, other] = await Promise.all(
      ['1', '1', '2'].map((seed) => train(folder, '--seed', seed)),
    );
    expect(first).toMatchObject({ code: 0, stdout: '', model: { recipe: { name: 'multiscale' } } });
    expect(first.stderr).toContain('10 FRI, 10 FRII');
    expect(first.stderr).toMatch(
      /20 sources are too few to set an alert rate of 1%, which takes about 500/,
    );
    expect(first.model?.references.map(({ id }) => id)).toContain('frii-0');
    expect(again.model?.id).toBe(first.model?.id);
    expect(other.model?.id).not.toBe(first.model?.id);
  });

  it('takes a flat folder as one class, and names the files that it leaves out', async () => {
    const flat = labelledFolder({ '.': ['frii', 30] });
    writeFileSync(
      join(flat, 'cut.fits'),
      readFileSync(join(flat, 'frii-0.fits')).subarray(0, 9000),
    );
    writeFileSync(join(flat, 'notes.txt'), 'observed in March');
    const { code, stderr, model } = await train(flat, '--recipe', 'paper');
    expect(code).toBe(0);
    expect(stderr).toMatch(/Left out .*cut\.fits: \w+/);
    expect(stderr).toContain('notes.txt');
    expect(model?.references).toHaveLength(30);
  });

  it('uses a given bank, even as Notepad saves it', async () => {
    const filters = [5, 10, 20].map((rho) => [0, 180].map((phi) => [rho, phi, 6, 'on']));
    const bank = fileWith(Buffer.from(`\ufeff${JSON.stringify({ filters })}\r\n`, 'utf16le'));
    const { model } = await train(folder, '--filters', bank);
    expect(model).toMatchObject({ filters, recipe: { name: 'paper' } });
  });

  it.each([
    ['{"filters": [[[0, 0, 6, "on"], [5, 0, 6, "up"]]]}', 'filters[0][1][3]'],
    ['{"filters": [[[0, 0, 4, "on"]]]}', 'σ = 4'],
    ['{"filters": [[[0, 0', 'JSON'],
  ])('refuses the bank %s', async (content, cause) => {
    const bank = fileWith(content);
    const { code, stderr, model } = await train(folder, '--filters', bank);
    expect({ code, model }).toEqual({ code: 1, model: undefined });
    expect(stderr).toContain(bank);
    expect(stderr).toContain(cause);
  });

  it('says what is wrong with a folder', async () => {
    const unreadable = scratchFolder();
    mkdirSync(join(unreadable, 'FRI'));
    writeFileSync(join(unreadable, 'FRI', 'a.fits'), 'hello');
    const cases = {
      'There is no folder': join(folder, 'absent'),
      'no images': scratchFolder(),
      'None of the files of the class FRI': unreadable,
      'whole split': labelledFolder({ train: ['fri', 1], test: ['fri', 1] }),
      'at least': labelledFolder({ FRI: ['fri', 1] }),
    };
    for (const [cause, path] of Object.entries(cases)) {
      const stderr = expect.stringContaining(cause);
      expect(await train(path)).toMatchObject({ code: 1, stderr, model: undefined });
    }
  });
});
