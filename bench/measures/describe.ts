import { Describer } from '#cosfire';
import { Detector, Random, type Model } from '#detector';
import type { Raster } from '#imaging';
import type { Figure } from '../figure.js';
import { bothModels, readCutouts } from '../support/cutouts.js';
import { realData } from '../support/data.js';
import { runPython } from '../support/processes.js';
import { stageTimes } from '../support/stages.js';
import { median, msPerItem } from '../support/timing.js';

const unit = 'cutouts/s';

/** Clean + describe on one core. Like reference.py, it takes the median over test cutouts. */
export async function measure(): Promise<Figure[]> {
  const [referenceMs] = await runPython([realData('reference', 'reference.py'), 'time']);
  const baseline = { name: 'reference.py', value: 1000 / referenceMs };
  const [models, images] = [await bothModels(), await readCutouts('test')];
  const rate = (model: Model): number =>
    1000 / median(stageTimes(new Detector(model), images).map((ms) => ms.clean + ms.describe));

  return [
    {
      measure: 'clean + describe, paper recipe',
      value: rate(models.paper),
      unit,
      baseline,
      target: { atLeast: 100 },
    },
    {
      measure: 'clean + describe, default recipe',
      value: rate(models.default),
      unit,
      baseline,
      target: { atLeast: 50 },
    },
    ...worstCases(models.paper).map((figure) => ({ ...figure, baseline })),
  ];
}

/** Frames given straight to the filters, since cleaning would take most of either for background. */
function worstCases({ recipe, filters }: Model): Figure[] {
  const describer = new Describer({ settings: recipe.cosfire, filters });
  const random = new Random(1);
  const frames: Record<string, (x: number, y: number) => number> = {
    'a frame full of emission': () => random.next(),
    // Hundreds of places tie for each filter's maximum, and none of them can be ruled out.
    'a frame of equal lobes': (x, y) =>
      (1 + Math.cos((x * Math.PI) / 8) * Math.cos((y * Math.PI) / 8)) / 2,
  };
  return Object.entries(frames).map(([name, brightness]) => {
    const rasters = Array.from({ length: 15 }, () => drawn(recipe.framePx, brightness));
    const ms = median(msPerItem(rasters, (raster) => describer.respond(raster)));
    return { measure: `describe ${name}, paper recipe`, value: 1000 / ms, unit };
  });
}

function drawn(sizePx: number, brightness: (x: number, y: number) => number): Raster {
  const pixels = new Float32Array(sizePx * sizePx).map((_, at) =>
    brightness(at % sizePx, Math.floor(at / sizePx)),
  );
  return { width: sizePx, height: sizePx, pixels };
}
