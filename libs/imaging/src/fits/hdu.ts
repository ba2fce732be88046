import type { ByteSource } from '../byte-source.js';
import { ImageError } from '../image-error.js';
import { type Header, paddedToBlocks, readHeader } from './header.js';
import { type Bitpix, bytesPerSample, readBitpix } from './samples.js';

const MAX_AXES = 999;
const EXTENSION_START = 'XTENSION';

type HduKind = 'image' | 'tiled image' | 'table' | 'random groups' | 'unknown extension';

/** A header and data unit. */
export interface Hdu {
  readonly index: number;
  readonly kind: HduKind;
  readonly header: Header;
  readonly bitpix: Bitpix;
  readonly axes: number[];
  readonly dataOffset: number;
  readonly dataBytes: number;
}

export const product = (values: number[]): number => values.reduce((a, b) => a * b, 1);

export function readAxes(header: Header, keyword: 'NAXIS' | 'ZNAXIS'): number[] {
  const length = header.count(keyword);
  if (length > MAX_AXES) throw new ImageError('corrupt', `${keyword} = ${length} is too many axes`);
  const axes: number[] = [];
  for (let axis = 1; axis <= length; axis++) axes.push(header.count(`${keyword}${axis}`));
  return axes;
}

/** All of them, or those after one. Reads lazily: damage after the one wanted does not matter. */
export function* readHdus(source: ByteSource, after?: Hdu): Generator<Hdu> {
  let hdu = after ?? readHdu(source, 0, 0);
  if (!after) yield hdu;
  for (;;) {
    const offset = hdu.dataOffset + paddedToBlocks(hdu.dataBytes);
    const next = source.read(offset, EXTENSION_START.length).toString('latin1');
    if (next === '' || !EXTENSION_START.startsWith(next)) return;
    hdu = readHdu(source, offset, hdu.index + 1);
    yield hdu;
  }
}

function readHdu(source: ByteSource, offset: number, index: number): Hdu {
  const { header, dataOffset } = readHeader(source, offset);
  const bitpix = readBitpix(header, 'BITPIX');
  const axes = readAxes(header, 'NAXIS');
  const kind = kindOf(header, index, axes);
  const samples = axes.length === 0 ? 0 : product(kind === 'random groups' ? axes.slice(1) : axes);
  const total =
    kind === 'image' ? samples : header.count('GCOUNT', 1) * (header.count('PCOUNT', 0) + samples);
  const dataBytes = total * bytesPerSample(bitpix);
  const presentBytes = Math.max(0, source.size - dataOffset);
  if (!(dataBytes <= presentBytes)) {
    throw new ImageError(
      'truncated',
      `the file is cut short: HDU ${index} has ${presentBytes} of its ${dataBytes} bytes of data`,
    );
  }
  return { index, kind, header, bitpix, axes, dataOffset, dataBytes };
}

function kindOf(header: Header, index: number, axes: number[]): HduKind {
  if (index === 0) return header.isTrue('GROUPS') && axes[0] === 0 ? 'random groups' : 'image';
  switch (header.text('XTENSION')) {
    case 'IMAGE':
      return 'image';
    case 'BINTABLE':
      return header.isTrue('ZIMAGE') ? 'tiled image' : 'table';
    case 'TABLE':
    case 'A3DTABLE':
      return 'table';
    default:
      return 'unknown extension';
  }
}
