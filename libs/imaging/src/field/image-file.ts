import type { CatalogueSource } from '../catalogue/read-catalogue.js';
import { type FileSource, openFileSource } from '../file-source.js';
import type { Cards } from '../fits/header.js';
import { writeFits } from '../fits/write-fits.js';
import { checkImageSize } from '../limits.js';
import { openImage } from '../read-image.js';
import { type Region, wholeOf } from '../region.js';
import { type ImageChoice, readRaster, type StoredImage } from '../stored-image.js';
import type { OnProgress } from './components.js';
import { inheritedCards, shiftedCards } from './cutout-cards.js';
import { cutoutSizePx } from './sampling.js';
import { type ImageSummary, summarise } from './summary.js';
import { findSources, locateRows, mergeTargets, type Target } from './targets.js';

/** An image on disk, of any size. Only the pixels that are asked for are read. */
export class ImageFile {
  private readonly cards: Cards;

  private constructor(
    private readonly source: FileSource,
    private readonly image: StoredImage,
  ) {
    this.cards = inheritedCards(image);
  }

  /** Throws ImageError unless the headers are sound and all the data is there. */
  static async open(path: string, choice: ImageChoice = {}): Promise<ImageFile> {
    const source = await openFileSource(path);
    try {
      return new ImageFile(source, await openImage(source, choice));
    } catch (error) {
      source.close();
      throw error;
    }
  }

  /** Opens a file for the length of `work`. */
  static async use<T>(
    path: string,
    choice: ImageChoice,
    work: (file: ImageFile) => T | Promise<T>,
  ): Promise<T> {
    const file = await ImageFile.open(path, choice);
    try {
      return await work(file);
    } finally {
      file.close();
    }
  }

  summarise(): ImageSummary {
    return summarise(this.image);
  }

  /** A target for each row that falls inside the image. */
  locate(rows: CatalogueSource[]): Target[] {
    return locateRows(this.image, rows);
  }

  /** A target for each group of islands above the local noise. */
  findSources(onProgress?: OnProgress): Promise<Target[]> {
    return findSources(this.image, onProgress);
  }

  /** Makes one target of those that lie on the same group of islands. */
  merge(targets: Target[], onProgress?: OnProgress): Promise<Target[]> {
    return mergeTargets(this.image, targets, onProgress);
  }

  /** A FITS file with the target on pixel ⌊size / 2⌋, padded with blanks past the field's edge. */
  cutOut({ pixel }: Target, sizePx = cutoutSizePx(this.image)): Buffer {
    const [left, top] = pixel.map((centre) => Math.round(centre) - Math.floor(sizePx / 2));
    return this.toFits({ left, top, width: sizePx, height: sizePx });
  }

  /** The chosen HDU and plane as a FITS file of its own. */
  extract(): Buffer {
    return this.toFits(wholeOf(this.image));
  }

  close(): void {
    this.source.close();
  }

  private toFits(region: Region): Buffer {
    checkImageSize(region.width, region.height);
    return writeFits(readRaster(this.image, region), { cards: shiftedCards(this.cards, region) });
  }
}
