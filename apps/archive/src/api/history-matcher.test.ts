import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { History } from '#history';
import { query } from '../../../../libs/history/src/testing/read.js';
import { alert, score, scores } from '../../../../libs/history/src/testing/records.js';
import { PATIENTLY, startMonitor } from '../../../../test/support/monitor.js';
import { scratchFolder } from '../../../../test/support/scratch.js';

it('matches the stored sources as a catalogue is added and changed', async () => {
  const data = scratchFolder();
  const history = await History.open(data);
  const giant = score(2101, { ra: 20, dec: -30, sizeArcsec: 300 });
  const small = score(2102, { ra: 20, dec: -30, sizeArcsec: 20 });
  const first = score(1, { ra: 10, dec: -30 });
  const nowhere = score(2103, { ra: null, dec: null });
  await history.store({
    scores: [first, ...scores(2, 2100), giant, small, nowhere],
    alerts: [alert(1)],
  });
  await history.close();

  const matched = () =>
    query(
      data,
      'SELECT id, matches[1].name AS name FROM sources WHERE len(matches) > 0 ORDER BY seq',
    );
  async function serveUntil(rows: string | undefined, expected: object[]) {
    const file = join(scratchFolder(), 'clusters.csv');
    writeFileSync(file, `name,ra,dec\n${rows}\n`);
    const monitor = await startMonitor({ data, known: rows ? [file] : [] });
    await vi
      .waitFor(async () => expect(await matched()).toEqual(expected), PATIENTLY)
      .finally(() => monitor.close());
  }

  await serveUntil('A,10,-30.001\nB,20,-30.03', [
    { id: first.id, name: 'A' },
    { id: giant.id, name: 'B' },
  ]);
  const renamed = [{ id: giant.id, name: 'C' }];
  await serveUntil('C,20,-30.03', renamed);
  await serveUntil(undefined, renamed);
  expect(await matched()).toEqual(renamed);
  expect(await query(data, 'SELECT count(*)::INT AS n FROM alerts WHERE len(matches) > 0')).toEqual(
    [{ n: 0 }],
  );
});
