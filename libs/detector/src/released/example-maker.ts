import type { Raster } from '#imaging';
import type { Random } from '../random.js';
import { centralSource } from './central-source.js';
import type { Ellipse } from '../source/ellipse.js';
import { ellipseOf } from '../source/emission.js';
import {
  neighbour,
  plainSource,
  rings,
  tails,
  wings,
  type Addition,
} from '../examples/additions.js';
import { Canvas, correlatedNoise } from '../examples/canvas.js';

interface Host {
  readonly cleaned: Raster;
  readonly ellipse: Ellipse;
}

/** With the range of hosts' long axes, as standard deviations in pixels, that suits each. */
const ANOMALIES = {
  winged: { addition: wings, hostPx: [5, 20] },
  bent: { addition: tails, hostPx: [0, 10] },
  ring: { addition: rings, hostPx: [0, 20] },
};

/** An addition that widens its host by less than this is lost in the noise or behind the host. */
const MIN_WIDENING = 1.2;
const ATTEMPTS_PER_EXAMPLE = 4;
const NO_NOISE = { median: 0, spread: 0 };

/** Makes cleaned synthetic sources by painting on real ones, which lend them a survey's texture. */
export class ExampleMaker {
  private readonly hosts: readonly Host[];
  private readonly sizePx: number;
  private readonly noise: Float32Array;

  constructor(
    sources: readonly Raster[],
    private readonly random: Random,
  ) {
    this.hosts = sources.map((cleaned) => ({ cleaned, ellipse: ellipseOf(cleaned) }));
    this.sizePx = sources[0].width;
    this.noise = correlatedNoise(this.sizePx, random);
  }

  /** Up to `count` of each kind, by its name. A kind of which none shows is left out. */
  anomalies(count: number): [kind: string, sources: Raster[]][] {
    return Object.entries(ANOMALIES).flatMap(([kind, { addition, hostPx }]) => {
      const [least, most] = hostPx;
      const suited = this.hosts.filter(
        ({ ellipse: { majorPx } }) => majorPx > least && majorPx < most,
      );
      const sources = this.repeat(count, () => {
        const host = this.random.pick(suited.length > 0 ? suited : this.hosts);
        const source = this.paint(host, addition);
        return source && widthPx(source) > MIN_WIDENING * widthPx(host.cleaned)
          ? source
          : undefined;
      });
      return sources.length > 0 ? [[kind, sources]] : [];
    });
  }

  /** Sources that must not be taken for anomalies, and that a training set may lack. */
  decoys(count: number): Raster[] {
    const centre = { x: this.sizePx / 2, y: this.sizePx / 2 };
    const emptied = ({ ellipse }: Host): Host => ({
      cleaned: new Canvas(this.sizePx),
      ellipse: { ...ellipse, ...centre },
    });
    const plainCount = Math.floor(count / 2);
    return [
      ...this.repeat(plainCount, () =>
        this.paint(emptied(this.random.pick(this.hosts)), plainSource),
      ),
      ...this.repeat(count - plainCount, () => this.paint(this.random.pick(this.hosts), neighbour)),
    ];
  }

  private repeat(count: number, make: () => Raster | undefined): Raster[] {
    const made: Raster[] = [];
    for (let left = ATTEMPTS_PER_EXAMPLE * count; left > 0 && made.length < count; left--) {
      const source = make();
      if (source) made.push(source);
    }
    return made;
  }

  /** Outside the host, the addition gets noise and is cut at 3σ, as the host once was. */
  private paint({ cleaned, ellipse }: Host, addition: Addition): Raster | undefined {
    const canvas = new Canvas(this.sizePx);
    const cut = addition(canvas, ellipse, this.random);
    const { pixels } = canvas;
    const shift = this.random.integer(pixels.length);
    for (let at = 0; at < pixels.length; at++) {
      if (cleaned.pixels[at] > 0) pixels[at] += cleaned.pixels[at];
      else if (pixels[at] > 0)
        pixels[at] += cut * (this.noise[(at + shift) % pixels.length] / 3 - 1);
    }
    return centralSource(canvas, NO_NOISE)?.cleaned;
  }
}

const widthPx = (cleaned: Raster): number => ellipseOf(cleaned, 0.3).minorPx;
