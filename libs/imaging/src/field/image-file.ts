import { withGivenBeam } from '../beam.js';
import type { CatalogueSource, Footprint } from '../catalogue/read-catalogue.js';
import { type FileSource, openFileSource } from '../file-source.js';
import { writeFits } from '../fits/write-fits.js';
import { ImageError } from '../image-error.js';
import { checkImageSize } from '../limits.js';
import type { SkyImage } from '../raster.js';
import { openImage } from '../read-image.js';
import { wholeOf } from '../region.js';
import {
  type ImageChoice,
  type ImageHints,
  readRaster,
  type StoredImage,
} from '../stored-image.js';
import { inheritedCards } from './cutout-cards.js';
import { type CutoutSize, Cutter, type CutterOptions } from './cutter.js';
import { type Sampling, samplingOf } from './sampling.js';
import { type ImageSummary, summarise } from './summary.js';
import { type SearchOptions, surveyField } from './survey.js';
import { Galaxies, locateRows, type Target } from './targets.js';

export type FileOptions = ImageChoice & Pick<ImageHints, 'beamArcsec'>;

/** An image on disk, of any size. Only the pixels that are asked for are read. */
export class ImageFile {
  private knownSampling: Sampling | undefined;

  private constructor(
    private readonly source: FileSource,
    private readonly image: StoredImage,
    private readonly givenBeamArcsec: number | undefined,
  ) {}

  /** Throws ImageError unless the headers are sound and all the data is there. */
  static async open(path: string, options: FileOptions = {}): Promise<ImageFile> {
    const source = await openFileSource(path);
    try {
      return new ImageFile(source, await openImage(source, options), options.beamArcsec);
    } catch (error) {
      source.close();
      throw error;
    }
  }

  /** Opens a file for the length of `work`. */
  static async use<T>(
    path: string,
    options: FileOptions,
    work: (file: ImageFile) => T | Promise<T>,
  ): Promise<T> {
    const file = await ImageFile.open(path, options);
    try {
      return await work(file);
    } finally {
      file.close();
    }
  }

  summarise(): ImageSummary {
    return summarise({ ...this.image, beam: this.sampling.beam });
  }

  /** Throws ImageError if the image has no coordinates. */
  footprint(): Footprint {
    const { wcs, wcsProblem, width, height } = this.image;
    if (wcs) return { wcs, width, height };
    throw new ImageError('unsupported', `a catalogue needs coordinates, but ${wcsProblem}`);
  }

  /** A target for each row that falls inside the image. */
  locate(rows: CatalogueSource[]): Target[] {
    return locateRows(this.footprint(), rows);
  }

  /** A target for each group of islands above the local noise. */
  async findSources(options: SearchOptions = {}): Promise<Target[]> {
    return (await this.findGalaxies(options)).targets();
  }

  /** Gives each target its local noise and the extent of its emission. */
  async measure(targets: Target[], options: SearchOptions = {}): Promise<Target[]> {
    const galaxies = await this.findGalaxies(options, targets);
    return targets.map((target) => galaxies.measure(target));
  }

  /** Measures the targets, and makes one of those that lie on the same group of islands. */
  async merge(targets: Target[], options: SearchOptions = {}): Promise<Target[]> {
    return (await this.findGalaxies(options, targets)).merge(targets);
  }

  cutter(size: CutoutSize, options?: CutterOptions): Cutter {
    return new Cutter(this.image, this.sampling, size, options);
  }

  /** One target as a FITS file. */
  cutOut(target: Target, size: CutoutSize = 'either'): Buffer {
    return cutoutFits(this.cutter(size).cut(target));
  }

  /** The chosen HDU and plane as a FITS file of its own. */
  extract(): Buffer {
    const { image } = this;
    checkImageSize(image.width, image.height);
    const { noise, target, earlierTargets } = image;
    const raster = readRaster(image, wholeOf(image));
    return cutoutFits({ ...raster, noise, target, earlierTargets, cards: inheritedCards(image) });
  }

  close(): void {
    this.source.close();
  }

  private get sampling(): Sampling {
    const { image, givenBeamArcsec } = this;
    return (this.knownSampling ??= samplingOf(image, withGivenBeam(image.beam, givenBeamArcsec)));
  }

  private async findGalaxies(options: SearchOptions, targets?: Target[]): Promise<Galaxies> {
    const { beam, beamPx } = this.sampling;
    const beamAxisRatio = beam ? beam.majorArcsec / beam.minorArcsec : 1;
    const around = targets?.map(({ pixel }) => pixel);
    const plan = { ...options, beamPx, beamAxisRatio, around };
    return new Galaxies(this.image, await surveyField(this.image, plan));
  }
}

/** A cutout under its field's own cards, which say all that there is of the sky, unit and beam. */
export function cutoutFits(cutout: SkyImage): Buffer {
  const { width, height, pixels, noise, target, earlierTargets, cards } = cutout;
  return writeFits({ width, height, pixels, noise, target, earlierTargets }, { cards });
}
