import { Detector, Random, type Model, type StoredSample } from '#detector';
import type { SkyImage } from '#imaging';

/**
 * Descriptors of more sources than we have: real cutouts, each turned and stretched anew. Copies
 * with a little jitter would cluster tightly and make the search for neighbours too easy.
 */
export function manySources(
  model: Model,
  images: readonly SkyImage[],
  count: number,
): StoredSample[] {
  const detector = new Detector(model);
  const random = new Random(1);
  const samples: StoredSample[] = [];
  while (samples.length < count) {
    const found = detector.assess(warped(random.pick(images), random));
    if (found.status !== 'scored' || found.flags.length > 0) continue;
    samples.push({
      id: `warped-${samples.length}`,
      ra: null,
      dec: null,
      descriptor: found.descriptor,
    });
  }
  return samples;
}

function warped(image: SkyImage, random: Random): SkyImage {
  const { width, height } = image;
  const angle = 2 * Math.PI * random.next();
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const [alongX, alongY] = [0.75 + 0.5 * random.next(), 0.75 + 0.5 * random.next()];
  const pixels = new Float32Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const dx = x - width / 2;
      const dy = y - height / 2;
      // The corners wrap around, to be filled with real noise.
      const column = Math.round(1.5 * width + alongX * (dx * cos + dy * sin)) % width;
      const row = Math.round(1.5 * height + alongY * (dy * cos - dx * sin)) % height;
      pixels[y * width + x] = image.pixels[row * width + column];
    }
  }
  return { ...image, pixels };
}
