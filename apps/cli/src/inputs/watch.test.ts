import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { writeFits } from '#imaging';
import { scratchFolder } from '../../../../test/support/scratch.js';
import type { Input } from './input.js';
import { type Watch, watchInputs } from './watch.js';

const imageOf = (value: number) =>
  writeFits({ width: 40, height: 40, pixels: new Float32Array(1600).fill(value) });

let folder: string;
let watchState: string;
let notes: string;

const land = (name: string, content: Buffer | string = imageOf(1)) =>
  writeFileSync(join(folder, name), content);

beforeEach(() => {
  [folder, watchState, notes] = [scratchFolder(), join(scratchFolder(), 'new', 'state'), ''];
  const stderr = vi
    .spyOn(process.stderr, 'write')
    .mockImplementation((text) => Boolean((notes += String(text))));
  return () => stderr.mockRestore();
});

function start(settings: Partial<Watch> = {}) {
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  const watch = {
    destination: 'here',
    signal: controller.signal,
    settleMs: 10,
    patienceMs: Infinity,
  };
  const files = watchInputs([folder], { watchState }, { ...watch, ...settings });
  const next = async () => {
    const { value } = await files.next();
    const inputs: Input[] = [];
    for await (const input of value.inputs) inputs.push(input);
    return { name: basename(value.file), inputs, markSent: value.markSent };
  };
  return { files, next, stop: () => controller.abort() };
}

it('gives what is there, what lands later, and what changes, and ends when told to', async () => {
  land('a.fits');
  const { files, next, stop } = start();
  expect(await next()).toMatchObject({ name: 'a.fits', inputs: [{ id: 'a', image: imageOf(1) }] });

  mkdirSync(join(folder, 'night'));
  land('log.txt', 'not for us');
  land('night/b.fits');
  expect((await next()).name).toBe('b.fits');

  land('a.fits', imageOf(2));
  expect(await next()).toMatchObject({ name: 'a.fits', inputs: [{ image: imageOf(2) }] });

  const ending = files.next();
  stop();
  expect((await ending).done).toBe(true);
});

it('waits for a half-written file without holding up the others', async () => {
  land('a.fits', imageOf(1).subarray(0, 4000));
  land('b.fits');
  const { next } = start();
  expect((await next()).name).toBe('b.fits');
  expect(notes).toContain('a.fits: waiting for the rest');

  appendFileSync(join(folder, 'a.fits'), imageOf(1).subarray(4000));
  expect((await next()).inputs).toMatchObject([{ id: 'a', image: imageOf(1) }]);
});

it('reports a bad file at once, and one that stays cut short in the end', async () => {
  land('a.fits', imageOf(1).subarray(0, 4000));
  land('b.fits', 'hello');
  land('c.fits');
  const { next } = start({ patienceMs: 30 });
  expect([await next(), await next(), await next()].flatMap(({ inputs }) => inputs)).toMatchObject([
    { id: 'b', problem: 'not a FITS, PNG or JPEG image' },
    { id: 'c', image: imageOf(1) },
    { id: 'a', problem: expect.stringContaining('cut short') },
  ]);
});

it('after a restart gives all but what that monitor accepted', async () => {
  for (const name of ['a', 'b', 'c', 'd']) land(`${name}.fits`);
  const first = start();
  const [a, , c, d] = [
    await first.next(),
    await first.next(),
    await first.next(),
    await first.next(),
  ];
  for (const file of [a, c, d]) file.markSent();
  first.stop();
  land('c.fits', imageOf(2));
  rmSync(join(folder, 'd.fits'));
  land('e.fits');
  appendFileSync(watchState, 'half a li');

  const second = start();
  expect(
    [await second.next(), await second.next(), await second.next()].map(({ name }) => name),
  ).toEqual(['b.fits', 'c.fits', 'e.fits']);
  expect(readFileSync(watchState, 'utf8').trim().split('\n')).toHaveLength(2);
  expect((await start({ destination: 'elsewhere' }).next()).name).toBe('a.fits');
});

it.each([
  ['oddlobe sent files 2\n', 'from a newer oddlobe'],
  ['my notes\n', 'is not a record of sent files'],
])('leaves the state file %j alone', async (content, message) => {
  watchState = join(scratchFolder(), 'state');
  writeFileSync(watchState, content);
  await expect(start().next()).rejects.toThrow(message);
  expect(readFileSync(watchState, 'utf8')).toBe(content);
});
