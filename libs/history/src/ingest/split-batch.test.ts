import { expect, it } from 'vitest';
import { alert, range, reject, score, scores } from '../testing/records.js';
import { splitBatch } from './split-batch.js';

const shapeOf = (imageBytes: number) => {
  const image = Buffer.alloc(imageBytes);
  const alerts = range(1, 5).map((n) => alert(n, { image }));
  const parts = splitBatch({
    scores: scores(1, 9),
    alerts,
    rejects: [reject(1, { payload: image })],
  });
  return parts.map((part) => [part.alerts?.length, part.rejects?.length, part.scores?.length ?? 0]);
};

it('leaves an ordinary batch whole', () => expect(shapeOf(100_000)).toEqual([[5, 1, 9]]));

it('spreads large images over commits, with the scores in the last', () => {
  expect(shapeOf(15e6)).toEqual([
    [2, 0, 0],
    [2, 0, 0],
    [1, 1, 9],
  ]);
});

it('counts the pixels of scores too, and commits the state with the last part', () => {
  const pixels = Buffer.alloc(20e6);
  const state = { place: { offset: '2' } };
  const parts = splitBatch({ scores: [score(1, { pixels }), score(2, { pixels })], state });
  expect(parts.map((part) => [part.scores?.length, part.state])).toEqual([
    [1, undefined],
    [1, state],
  ]);
});
