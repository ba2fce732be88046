import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { beforeAll, describe, expect, it } from 'vitest';
import { writeFits } from '#imaging';
import { parseLines, runCli } from './support/cli.js';
import { labelledFolder } from './support/labelled-folder.js';
import { chromiumPath, describeWith, realData } from './support/needs.js';
import { scratchFolder } from './support/scratch.js';

const classes = ['--normal', 'FRI,FRII', '--anomalous', 'XRG,RRG'];

async function rowsOf(...args: string[]) {
  const { code, stdout, stderr } = await runCli([...args, '--format', 'jsonl']);
  expect(code, stderr).toBe(0);
  return parseLines(stdout);
}

describe('oddlobe evaluate', () => {
  const train = labelledFolder({ FRI: ['fri', 20], FRII: ['frii', 20] });
  const valid = labelledFolder(
    { FRI: ['fri', 6], FRII: ['frii', 6], Bent: ['bent', 6] },
    { seed: 100 },
  );
  const test = labelledFolder(
    { FRI: ['fri', 10], FRII: ['frii', 10], XRG: ['x-shaped', 6], RRG: ['ring', 4] },
    { seed: 200 },
  );
  const blank = { width: 150, height: 150, pixels: new Float32Array(150 * 150) };
  writeFileSync(join(test, 'RRG', 'blank.fits'), writeFits(blank));
  const model = ['--model', join(scratchFolder(), 'paper.model')];
  const evaluate = (...flags: string[]) => rowsOf('evaluate', test, ...model, ...classes, ...flags);

  beforeAll(() => runCli(['train', train, '--out', model[1], '--recipe', 'paper']));

  it('gives all anomalies first, then each class, then the baselines alike', async () => {
    const rows = await evaluate('--baselines', train);
    expect(rows.map((row) => `${row.method} ${row.class} ${row.anomalous} ${row.empty}`)).toEqual(
      ['paper', 'pca-lof', 'width'].flatMap((method) =>
        ['XRG+RRG 11 1', 'XRG 6 0', 'RRG 5 1'].map((counts) => `${method} ${counts}`),
      ),
    );
    const [all, xrg, rrg] = rows;
    expect(all.auc).toBeCloseTo((6 * xrg.auc + 5 * rrg.auc) / 11, 10);
    expect(all.aucLow).toBeLessThan(all.auc);
    expect(all.aucHigh).toBeGreaterThan(all.auc);
  });

  describe('--ratings', () => {
    const ratingsFile = (text: string) => {
      const file = join(scratchFolder(), 'ratings.csv');
      writeFileSync(file, text);
      return ['evaluate', test, ...model, '--ratings', file];
    };

    it('counts the sources rated 4 and above in the top, beside the area', async () => {
      const lines = [
        '\ufeffMy ratings',
        'File;Rating',
        'RRG/ring-0.fits;5',
        'XRG\\x-shaped-0.fits;4,0',
        'FRI/fri-0.fits;3',
        'frii-0.fits;1',
        'FRI/fri-1.fits;',
        'elsewhere.fits;5',
      ];
      const rows = await rowsOf(...ratingsFile(lines.join('\r\n')), '--top', '4');
      expect(rows).toMatchObject(
        ['paper', 'area'].map((method) => ({ method, normal: 2, anomalous: 2, top: 4, inTop: 2 })),
      );
    });

    it.each([
      ['name,score\na,1', /ratings.csv: found no header/],
      ['file,rating\nfri-0.fits,good', /ratings.csv: line 2: the rating "good" is not a number/],
      ['file,rating\nfri-0.fits,1', /has 0 rated 4 or more and 1 rated lower/],
    ])('refuses %j', async (text, message) => {
      expect(await runCli(ratingsFile(text))).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(message),
      });
    });
  });

  it('measures the scores that `score` gives, with an empty cutout as a miss', async () => {
    const [[overall], scored] = await Promise.all([
      evaluate('--threshold', '1.1'),
      rowsOf('score', test, ...model, '--workers', '1'),
    ]);
    const flagged = scored.filter(({ score }) => score > 1.1);
    const hits = flagged.filter(({ id }) => !id.startsWith('fri')).length;
    expect(hits).toBeGreaterThan(0);
    expect(overall).toMatchObject({
      threshold: 1.1,
      recall: hits / 11,
      precision: hits / flagged.length,
      specificity: 1 - (flagged.length - hits) / 20,
    });
  });

  it('takes the threshold from the validation folder alone', async () => {
    const fixed = ['--valid', valid, '--valid-anomalous', 'Bent'];
    const onValid = ['evaluate', valid, ...model, '--normal', 'FRI,FRII', '--anomalous', 'Bent'];
    const [[tested], [best], [usual]] = await Promise.all([
      evaluate(...fixed),
      rowsOf(...onValid, ...fixed),
      rowsOf(...onValid),
    ]);
    expect(tested.threshold).toBe(best.threshold);
    expect(best.threshold).not.toBe(usual.threshold);
    expect(best.gMean).toBeGreaterThanOrEqual(usual.gMean);
  });

  it.each([
    [['--anomalous', 'Bent'], 1, 'no images of Bent. Its classes are FRI, FRII, RRG, XRG'],
    [['--anomalous', 'FRI'], 2, 'FRI is in both'],
    [['--valid', valid], 1, '--valid-anomalous'],
    [['--report', test], 1, 'it is a folder'],
  ])('explains a mistake (%#)', async (flags, code, message) => {
    const stderr = expect.stringContaining(message);
    expect(await runCli(['evaluate', test, ...classes, ...flags])).toEqual({
      code,
      stderr,
      stdout: '',
    });
  });

  describeWith(['chromium'], '--report', () => {
    it('stands alone, shows every hit and miss, and keeps names as text', async () => {
      const name = '<i>"R&D"';
      renameSync(join(test, 'XRG', 'x-shaped-0.fits'), join(test, 'XRG', `${name}.fits`));
      const report = join(scratchFolder(), 'report.html');
      const [{ auc, recall }] = await evaluate('--report', report);

      const browser = await chromium.launch({ executablePath: chromiumPath });
      try {
        const page = await browser.newPage();
        const requested: string[] = [];
        page.on('request', (request) => requested.push(request.url()));
        await page.goto(pathToFileURL(report).href);

        const picturesUnder = (title: string) =>
          page
            .locator('section', { has: page.getByRole('heading', { name: title }) })
            .locator('img')
            .evaluateAll((images: HTMLImageElement[]) => images.map((i) => i.naturalWidth));
        const hits = Math.round(11 * recall);
        expect(await picturesUnder('Hits')).toEqual(Array(hits).fill(150));
        expect(await picturesUnder('Misses')).toEqual(Array(11 - hits).fill(150));
        expect(await page.getByLabel('ROC curves').textContent()).toContain(auc.toFixed(2));
        expect(await page.getByLabel('Scores by class').locator('circle').count()).toBe(30);
        expect(await page.locator('figcaption small').allTextContents()).toContain(name);
        expect(requested.filter((url) => !url.startsWith('data:'))).toEqual([page.url()]);
      } finally {
        await browser.close();
      }
    });
  });
});

describeWith(['data'], 'the reference filters on FIRST', () => {
  it('give the figures of the NumPy implementation', async () => {
    const model = join(scratchFolder(), 'reference.model');
    const [train, test] = ['train', 'test'].map((part) => realData('data', 'first-fits', part));
    const filters = realData('reference', 'filters.json');
    await runCli(['train', train, '--out', model, '--recipe', 'paper', '--filters', filters]);

    const [overall] = await rowsOf('evaluate', test, '--model', model, ...classes);
    const expected = { auc: 0.7, specificity: 0.6, recall: 0.76, gMean: 0.68 };
    for (const [name, value] of Object.entries(expected)) {
      expect(Math.abs(overall[name] - value), name).toBeLessThan(0.01);
    }
  });
});
