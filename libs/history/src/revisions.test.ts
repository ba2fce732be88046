import { expect, it } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch.js';
import { openHistory } from './testing/open-history.js';
import { query } from './testing/read.js';
import { scores } from './testing/records.js';

const match = (name: string) => ({ catalogue: 'clusters', name, separationArcsec: 2.5 });

it('sets matches later, and publishes them', async () => {
  const folder = scratchFolder();
  const history = await openHistory(folder);
  await history.store({ scores: scores(1, 5) });
  await history.publishRevisions();
  await history.revisions.setMatches([{ seq: 2, matches: [match('A 1')] }]);
  await history.revisions.setMatches([{ seq: 4, matches: [match('A 2')] }]);
  await history.publishRevisions();
  expect(
    await query(
      folder,
      'SELECT id, matches[1].name AS name, matches[1].separation_arcsec AS arcsec FROM sources WHERE len(matches) > 0 ORDER BY seq',
    ),
  ).toEqual([
    { id: 'source-2', name: 'A 1', arcsec: 2.5 },
    { id: 'source-4', name: 'A 2', arcsec: 2.5 },
  ]);
  expect(await query(folder, 'SELECT count(*) AS n FROM sources')).toEqual([{ n: 5n }]);
});
