import { expect, it } from 'vitest';
import { modelRow } from './shapes.js';
import { openHistory } from './testing/open-history.js';
import { model, range } from './testing/records.js';

it('keeps one model active, and the reason why another was held back', async () => {
  const { models } = await openHistory();
  expect(await models.active()).toBeUndefined();
  for (const id of ['a', 'b']) {
    await models.add(model(id));
    await models.markActive(id);
  }
  const checks = { alertRate: 0.4 };
  await models.add({ ...model('c'), file: undefined, heldBack: true, reason: 'a storm', checks });
  await models.add({ ...model('b'), recipe: 'a repeat' });

  expect((await models.list()).map((row) => modelRow.strict().parse(row))).toMatchObject([
    { id: 'c', status: 'held-back', reason: 'a storm', checks, hasFile: false, activatedAt: null },
    { id: 'b', status: 'active', recipe: 'survey' },
    { id: 'a', status: 'inactive', hasFile: true },
  ]);
  await expect(models.markActive('d')).rejects.toThrow('no model d');
  expect(await models.active()).toMatchObject({ id: 'b' });
});

it('keeps the files of the first model, the active one and the last ten', async () => {
  const { models } = await openHistory();
  for (const n of range(1, 15)) {
    await models.add(model(`m${n}`));
    if (n === 3) await models.markActive('m3');
  }
  const kept = (await models.list()).filter((row) => row.hasFile).map((row) => row.id);
  expect(kept.toReversed()).toEqual([1, 3, ...range(6, 15)].map((n) => `m${n}`));
  expect(await models.file('m2')).toBeUndefined();

  await models.add(model('m2'));
  expect(await models.file('m2')).toEqual(model('m2').file);
});
