import { expect, it, vi } from 'vitest';
import { ModelAssembler, modelMessages } from './index.js';

type Log = ReturnType<typeof modelMessages>;

const model = (id: string) => ({ id, bytes: Buffer.alloc(1_100_000, id) });

/** What a scorer that starts now would assemble, in order. */
function replay(log: Log) {
  const assembler = new ModelAssembler();
  const files = log.flatMap((message) => assembler.add(message) ?? []);
  for (const { id, bytes } of files) expect(bytes.equals(model(id).bytes)).toBe(true);
  return { ids: files.map(({ id }) => id), partKeys: assembler.partKeys };
}

/** The log after publishing a model, or only the first `count` of its messages. */
const publish = (log: Log, id: string, count = Infinity) => [
  ...log,
  ...modelMessages(model(id), replay(log).partKeys).slice(0, count),
];

const compact = (log: Log) =>
  log.filter(
    ({ key, value }, index) =>
      value && !log.slice(index + 1).some((later) => later.key.equals(key)),
  );

it('cuts a model into messages well under 1 MB', () => {
  const sizes = publish([], 'a').map(({ value }) => value!.length);
  expect(sizes).toHaveLength(4);
  expect(Math.max(...sizes)).toBeLessThan(600_000);
});

it.each(['a', 'b'])('has one whole model wherever the publishing of %s stops', (next) => {
  const before = publish([], 'a');
  for (let count = 0; count <= 7; count++) {
    const log = publish(before, next, count);
    const expected = count < 4 ? 'a' : next;
    expect(replay(log).ids.at(-1)).toBe(expected);
    expect(replay(compact(log)).ids).toEqual([expected]);
  }
});

it('never assembles a model with a part missing', () => {
  const log = publish([], 'a');
  expect(replay(log.toSpliced(1, 1)).ids).toEqual([]);
});

it('rolls back to an earlier model', () => {
  const log = ['a', 'b', 'a'].reduce((sofar: Log, id) => publish(sofar, id), []);
  expect(replay(log).ids).toEqual(['a', 'b', 'a']);
  expect(replay(compact(log)).ids).toEqual(['a']);
});

it('clears away old and half-published models', () => {
  const log = publish(publish(publish([], 'a'), 'b', 2), 'c');
  expect(compact(log).map(({ key }) => key)).toEqual(publish([], 'c').map(({ key }) => key));
});

it('reports what it cannot use, and goes on', () => {
  const onInvalid = vi.fn();
  const assembler = new ModelAssembler(onInvalid);
  const [first, second, ...rest] = publish([], 'a');
  const damaged = { ...second, value: Buffer.from(second.value!).fill(0, 9000, 9001) };
  const log = [{ key: null, value: Buffer.from('hello') }, first, damaged, ...rest];
  expect(log.flatMap((message) => assembler.add(message) ?? [])).toEqual([]);
  expect(onInvalid).toHaveBeenCalledTimes(2);
  expect(assembler.add(second)?.id).toBe('a');
});
