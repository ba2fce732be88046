import type { ByteSource } from '../../byte-source.js';
import { ImageError } from '../../image-error.js';
import { readArray, readColumns, readNumber, readRow, type TableColumn } from '../binary-table.js';
import type { Hdu } from '../hdu.js';
import {
  allocateValues,
  type Bitpix,
  readBitpix,
  readScaling,
  type Samples,
  scaleSamples,
  type Scaling,
  type Values,
} from '../samples.js';
import { chooseCodec, type Codec, gzipped, uncompressed } from './codecs.js';
import { removeDither } from './dither.js';

const QUANTISATIONS = ['NONE', 'NO_DITHER', 'SUBTRACTIVE_DITHER_1', 'SUBTRACTIVE_DITHER_2'];

/** The binary table of a tile-compressed image, which has one tile to a row. */
export class TileTable {
  readonly bitpix: Bitpix;
  private readonly codec: Codec;
  private readonly columns: Map<string, TableColumn>;
  private readonly quantisation: string;
  private readonly scaling: Scaling;

  constructor(
    private readonly source: ByteSource,
    private readonly hdu: Hdu,
  ) {
    const { header } = hdu;
    this.bitpix = readBitpix(header, 'ZBITPIX');
    this.codec = chooseCodec(header);
    this.columns = new Map(readColumns(hdu).map((column) => [column.name.toUpperCase(), column]));
    this.scaling = readScaling(header, this.bitpix);
    this.quantisation = header.text('ZQUANTIZ') ?? 'NO_DITHER';
    if (!QUANTISATIONS.includes(this.quantisation)) {
      throw new ImageError('unsupported', `the quantisation ${this.quantisation} is not supported`);
    }
    if (header.text('ZMASKCMP') !== undefined) {
      throw new ImageError(
        'unsupported',
        'a compressed mask of blanks (ZMASKCMP) is not supported',
      );
    }
  }

  readTile(index: number, length: number): Values {
    const row = readRow(this.source, this.hdu, index);
    const samples = this.readSamples(row, index, length);
    const blank = this.bitpix > 0 ? (this.number(row, 'ZBLANK') ?? this.scaling.blank) : undefined;
    const values = allocateValues(this.bitpix, length);
    scaleSamples(samples, { ...this.scaling, blank }, values);
    return values;
  }

  /** A tile that would not quantise, such as a flat one, is kept exactly in another column. */
  private readSamples(row: Buffer, index: number, length: number): Samples {
    const kind = this.bitpix < 0 ? 'float' : 'integer';
    const compressed = this.array(row, 'COMPRESSED_DATA');
    if (compressed) {
      const scale = this.quantisation === 'NONE' ? undefined : this.number(row, 'ZSCALE');
      if (scale === undefined) return this.codec(compressed, length, kind);
      return this.dequantise(this.codec(compressed, length, 'integer'), scale, row, index);
    }
    const exact = this.array(row, 'GZIP_COMPRESSED_DATA');
    if (exact) return gzipped(exact, length, kind);
    return uncompressed(this.array(row, 'UNCOMPRESSED_DATA') ?? Buffer.alloc(0), length, kind);
  }

  private dequantise(samples: Samples, scale: number, row: Buffer, index: number): Values {
    const values = new Float64Array(samples.length);
    const blank = this.number(row, 'ZBLANK') ?? this.scaling.blank;
    scaleSamples(samples, { scale, zero: this.number(row, 'ZZERO') ?? 0, blank }, values);
    if (this.quantisation !== 'NO_DITHER') {
      const seed = this.hdu.header.count('ZDITHER0', 1) + index;
      removeDither(samples, values, { seed, scale, keepsZeros: this.quantisation.endsWith('2') });
    }
    return values;
  }

  /** From the tile's own cell, or from the header when it is the same for all. */
  private number(row: Buffer, name: string): number | undefined {
    const column = this.columns.get(name);
    return column ? Number(readNumber(row, column)) : this.hdu.header.number(name);
  }

  private array(row: Buffer, name: string): Buffer | undefined {
    const column = this.columns.get(name);
    const bytes = column && readArray(this.source, this.hdu, row, column);
    return bytes?.length ? bytes : undefined;
  }
}
