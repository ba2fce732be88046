import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Detector, loadModel } from '#detector';
import { readImage } from '#imaging';
import { packageFile } from '#common';
import { parseLines, runCli } from './support/cli.js';
import { describeWith, realData } from './support/needs.js';

const RELEASED_MODEL = packageFile('models', 'first-survey.model');

async function rowsOf(...args: string[]) {
  const { code, stdout, stderr } = await runCli([...args, '--format', 'jsonl']);
  expect(code, stderr).toBe(0);
  return parseLines(stdout);
}

describeWith(['data'], 'alerts on real images', () => {
  const cases = ['point_nobeam', 'point_beams_table', 'point_with_neighbours', 'star_2pc'].map(
    (name) => realData('data', 'cases', `${name}.fits`),
  );

  it('leave points alone, with no beam, neighbours or sidelobes', async () => {
    const rows = await rowsOf('score', ...cases);
    expect(rows).toMatchObject(cases.map(() => ({ status: 'scored', alert: false, flags: [] })));
    expect(rows[1]).toMatchObject({ beamArcsec: expect.closeTo(45), beamFrom: 'beams-table' });
  });

  it('are few on NVSS, also with the model of 0.1.0', async () => {
    for (const model of [[], ['--model', RELEASED_MODEL]]) {
      const rows = await rowsOf('score', realData('data', 'nvss'), ...model);
      expect(rows.filter(({ alert }) => alert).length).toBeLessThanOrEqual(0.03 * 220);
    }
  });

  it('rank MeerKAT sources much as an astronomer rated them', async () => {
    const mgcls = realData('data', 'mgcls');
    const [model, area] = await rowsOf(
      'evaluate',
      join(mgcls, 'test'),
      '--ratings',
      join(mgcls, 'ratings.csv'),
    );
    expect(model).toMatchObject({ normal: 430, anomalous: 43, top: 50 });
    expect(model.auc).toBeGreaterThan(area.auc as number);
  });

  it(
    'are the same without the short path for unresolved sources',
    { timeout: 300_000 },
    async () => {
      const model = await loadModel();
      const short = new Detector(model);
      const long = new Detector({ ...model, recipe: { ...model.recipe, unresolvedPx: undefined } });
      const files = ['nvss', 'mgcls', 'first-fits', 'first-png'].flatMap((set) =>
        readdirSync(realData('data', set), { recursive: true, encoding: 'utf8' })
          .filter((name) => /\.(gz|fits|png)$/.test(name))
          .map((name) => realData('data', set, name)),
      );
      let shortened = 0;
      for (const file of files) {
        const image = await readImage(readFileSync(file));
        const first = short.assess(image);
        if (first.status === 'empty' || !first.explanation?.sentence.startsWith('Unresolved'))
          continue;
        const second = long.assess(image);
        shortened += Number(second.status === 'scored' && second.score !== first.score);
        expect(second, file).toMatchObject({ alert: first.alert });
      }
      expect(shortened).toBeGreaterThan(200);
    },
  );
});
