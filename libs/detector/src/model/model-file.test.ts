import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../../../test/support/scratch.js';
import { Detector } from '../detector.js';
import { trainModel } from '../learning/train-model.js';
import { scored, simulate, trainingSet } from '../testing/sources.js';
import { decodeModel, encodeModel, loadModel, saveModel } from './model-file.js';

const models = (['paper', 'survey'] as const).map((recipe) =>
  trainModel(trainingSet(4), { recipe, seed: 1 }),
);
const bytes = encodeModel(models[0]);

it.each(models)(
  'a $recipe.name model comes back the same from a file and from a worker',
  async (model) => {
    const folder = scratchFolder();
    await saveModel(model, join(folder, 'a.model'));
    expect(readdirSync(folder)).toEqual(['a.model']);
    const [image] = simulate('bent', 1);
    for (const copy of [await loadModel(join(folder, 'a.model')), structuredClone(model)]) {
      expect(copy).toEqual(model);
      expect(encodeModel(copy).equals(encodeModel(model))).toBe(true);
      expect(scored(new Detector(copy), image).score).toBe(
        scored(new Detector(model), image).score,
      );
    }
  },
);

it('reads bytes at any alignment', () => {
  expect(decodeModel(Buffer.concat([Buffer.of(0), bytes]).subarray(1))).toEqual(models[0]);
});

it('refuses a file with any byte changed, or cut anywhere', () => {
  const place = fc.oneof(fc.nat(60), fc.nat(bytes.length - 1));
  const property = fc.property(place, (at) => {
    const changed = Buffer.from(bytes);
    changed[at] ^= 0x10;
    expect(() => decodeModel(changed)).toThrow(/not an oddlobe model|format version|damaged/);
    expect(() => decodeModel(bytes.subarray(0, at))).toThrow(/not an oddlobe model|cut short/);
  });
  fc.assert(property, { seed: 1 });
});

it('refuses a newer format by its version', () => {
  const newer = Buffer.from(bytes);
  newer.writeUInt32LE(3, 8);
  expect(() => decodeModel(newer)).toThrow(/format version 3 .* upgrade oddlobe/);
});

it('names the file that it cannot load or save', async () => {
  const path = join(scratchFolder(), 'notes.txt');
  writeFileSync(path, 'hello');
  await expect(loadModel(path)).rejects.toThrow(`${path}: not an oddlobe model`);
  await expect(saveModel(models[0], join(path, 'a.model'))).rejects.toThrow(
    `Cannot save the model ${path}`,
  );
});
