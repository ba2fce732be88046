import { kernel } from '../kernel.js';
import type { Random } from '../random.js';
import { BEAM_PX } from '../source/beam.js';
import type { Ellipse } from '../source/ellipse.js';
import { ellipseOf } from '../source/emission.js';
import { findSource } from '../source/find-source.js';
import { figureOf } from '../source/isolate-source.js';
import type { Figure } from '../source/isolated.js';
import {
  type Addition,
  bentPair,
  chanceGroup,
  cloud,
  filaments,
  neighbour,
  plainSource,
  rings,
  wings,
} from './additions.js';
import { Canvas, correlatedNoise } from './canvas.js';

/** Each kind with the share that is painted on empty sky, and the hosts that suit the rest. */
const ANOMALIES: Record<
  string,
  { addition: Addition; bareShare: number; suits?: (host: Ellipse) => boolean }
> = {
  'X-shaped': {
    addition: wings,
    bareShare: 0,
    suits: ({ majorPx, minorPx }) => majorPx > 4.5 && majorPx < 20 && majorPx > 2 * minorPx,
  },
  bent: { addition: bentPair, bareShare: 1 },
  ring: { addition: rings, bareShare: 0.5, suits: ({ majorPx }) => majorPx < 20 },
  diffuse: { addition: cloud, bareShare: 0.2, suits: ({ majorPx }) => majorPx < 10 },
  filamentary: { addition: filaments, bareShare: 1 },
};

const SIZE_PX = 128;
const CENTRE = { x: SIZE_PX / 2, y: SIZE_PX / 2 };
/** An addition that widens its host by less than this is lost in the noise or behind the host. */
const MIN_WIDENING = 1.2;
const ATTEMPTS_PER_EXAMPLE = 4;
/** A stream of points has too few hosts, and plain doubles are painted to make up this many. */
const MIN_HOSTS = 60;

const widthPx = ({ cleaned }: Figure): number => ellipseOf(cleaned, 0.3).minorPx;

/** Makes synthetic sources by painting on real ones, adding noise, and finding them as any other. */
export class Painter {
  private readonly noise: Float32Array;
  private readonly hosts: { figure: Figure; ellipse: Ellipse }[];

  constructor(
    private readonly sources: readonly Figure[],
    private readonly random: Random,
  ) {
    this.noise = correlatedNoise(SIZE_PX, random);
    const plain = this.repeat(MIN_HOSTS, () => this.paint(undefined, plainSource));
    this.hosts = [...sources, ...plain]
      .filter(({ zoom }) => zoom === 1)
      .map((figure) => ({ figure, ellipse: ellipseOf(figure.cleaned) }));
  }

  /** Up to `count` of each kind, by its name. */
  anomalies(count: number): [kind: string, sources: Figure[]][] {
    return Object.entries(ANOMALIES).map(([kind, { addition, bareShare, suits = () => true }]) => {
      const suited = this.hosts.filter(({ ellipse }) => suits(ellipse));
      const sources = this.repeat(count, () => {
        if (this.random.next() < bareShare) return this.paint(undefined, addition);
        const host = this.random.pick(suited).figure;
        const source = this.paint(host, addition);
        return source && widthPx(source) > MIN_WIDENING * widthPx(host) ? source : undefined;
      });
      return [kind, sources];
    });
  }

  /** Sources that must not be taken for anomalies, and that a training set may lack. */
  decoys(count: number): Figure[] {
    return [
      ...this.repeat(count / 3, () => this.paint(undefined, plainSource)),
      ...this.repeat(count / 3, () => this.paint(this.random.pick(this.hosts).figure, neighbour)),
      ...this.repeat(count / 6, () => this.paint(undefined, chanceGroup)),
    ];
  }

  private repeat(count: number, make: () => Figure | undefined): Figure[] {
    const made: Figure[] = [];
    for (let left = ATTEMPTS_PER_EXAMPLE * count; left > 0 && made.length < count; left--) {
      const source = make();
      if (source) made.push(source);
    }
    return made;
  }

  private paint(host: Figure | undefined, addition: Addition): Figure | undefined {
    const canvas = new Canvas(SIZE_PX);
    const { pixels } = canvas;
    const shape = host
      ? ellipseOf(host.cleaned)
      : {
          ...CENTRE,
          weight: 0,
          majorPx: this.random.uniform(0, 20),
          minorPx: 0,
          angleRadians: this.random.uniform(0, Math.PI),
        };
    const cut = addition(canvas, { ...shape, ...CENTRE }, this.random);
    const shift = this.random.integer(pixels.length);
    const noiseAt = (at: number): number => (cut / 3) * this.noise[(at + shift) % pixels.length];
    for (let at = 0; at < pixels.length; at++) pixels[at] += noiseAt(at);

    // Examples must be cut as the real sources were, or the cut itself is learnt for an oddity.
    const { isNoiseless } = host ?? (this.sources.length > 0 ? this.random.pick(this.sources) : {});
    host?.cleaned.pixels.forEach((value, i) => {
      if (!(value > 0)) return;
      const { width } = host.cleaned;
      const [column, row] = [
        (i % width) + CENTRE.x - Math.round(shape.x),
        Math.floor(i / width) + CENTRE.y - Math.round(shape.y),
      ];
      // The host has noise of its own, and lost half of its cut when it was cleaned.
      const at = row * SIZE_PX + column;
      if (Math.min(column, row) >= 0 && Math.max(column, row) < SIZE_PX)
        pixels[at] += value + (isNoiseless ? cut : cut / 2) - noiseAt(at);
    });
    const frame = { width: SIZE_PX, height: SIZE_PX };
    const image = isNoiseless
      ? { ...frame, pixels: pixels.map((value) => Math.max(value - cut, 0)), noise: 0 }
      : { ...frame, pixels, noise: cut / 3 };
    return kernel.use(() => {
      const { source } = findSource(image, BEAM_PX, [CENTRE.x, CENTRE.y]);
      return source && figureOf(source);
    });
  }
}
