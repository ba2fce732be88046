import { randomBytes } from 'node:crypto';
import { expect, it } from 'vitest';
import { MAX_MESSAGE_BYTES } from '#messages';
import { scratchFolder } from '../../../../test/support/scratch.js';
import { openHistory } from '../testing/open-history.js';
import { reject } from '../testing/records.js';

it('keeps a run of the largest messages whole, within its capped memory', async () => {
  const history = await openHistory(scratchFolder());
  const payload = randomBytes(MAX_MESSAGE_BYTES);
  const rejects = Array.from({ length: 12 }, (_, n) =>
    reject(n, { payload: payload.subarray(n * 100_000) }),
  );
  for (let start = 0; start < rejects.length; start += 4) {
    await history.store({ rejects: rejects.slice(start, start + 4) });
  }
  for (const sent of rejects) {
    expect((await history.rejects.payload(sent.rejectId))?.payload?.equals(sent.payload!)).toBe(
      true,
    );
  }
});
