import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Detector } from '../detector.js';
import { loadModel } from '../model/model-file.js';
import { SourceDescriber } from './source-describer.js';

it('reads no odd shape into a speck that is smaller than the beam', async () => {
  const model = await loadModel();
  const [describer, detector] = [new SourceDescriber(model), new Detector(model)];
  const litPixels = fc.uniqueArray(
    fc.record({ x: fc.nat(3), y: fc.nat(3), value: fc.double({ min: 0.01, max: 1, noNaN: true }) }),
    { minLength: 3, maxLength: 10, selector: ({ x, y }) => 4 * y + x },
  );
  const property = fc.property(litPixels, (lit) => {
    const cleaned = { width: 12, height: 12, pixels: new Float32Array(144) };
    for (const { x, y, value } of lit) cleaned.pixels[(y + 4) * 12 + x + 4] = value;
    expect(detector.judge(describer.describe({ cleaned, zoom: 1 })).rarity).toBeLessThan(0.5);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
