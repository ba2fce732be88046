import type { Beam } from '../beam.js';
import type { ByteSource } from '../byte-source.js';
import { ImageError } from '../image-error.js';
import type { BeamOrigin } from '../raster.js';
import { ARCSEC_PER_DEGREE, isPlausibleWidth } from '../sky/angles.js';
import { degreesPerUnit } from '../sky/read-scale.js';
import { readColumns, readNumber, readRow } from './binary-table.js';
import { type Hdu, product, readHdus } from './hdu.js';
import { type Cards, type Header, parseFitsNumber } from './header.js';
import type { Layout } from './layout.js';

const AIPS_BEAM = /^\s*AIPS\b.*BMAJ\s*=\s*(\S+)\s+BMIN\s*=\s*(\S+)(?:\s+BPA\s*=\s*(\S+))?/;
const WIDTH = String.raw`([\d.]+)\s*("|'|(?:arc|deg)[a-z]*)?\s*`;
/** One width, or two joined by an x. A line that goes on, as with `x cosec(dec)`, is passed over. */
const SKYVIEW_BEAM = new RegExp(String.raw`^\s*Resolution:[\s~]*${WIDTH}(?:x\s*${WIDTH})?$`, 'i');
const SYMBOLS: Partial<Record<string, string>> = { '"': 'arcsec', "'": 'arcmin' };
const ORIGINS: BeamOrigin[] = ['header', 'beams-table', 'comment', 'given', 'estimated'];

/** From the header's cards, else from CASA's table of beams, else from SkyView's comments. */
export function readBeam(source: ByteSource, hdu: Hdu, layout: Layout): Beam | undefined {
  const { header } = hdu;
  return headerBeam(header) ?? tableBeam(source, hdu, layout) ?? commentBeam(header);
}

/** BEAMFROM keeps the origin of a field's beam with its cutouts. */
export function beamCards(beam: Beam | undefined): Cards {
  if (!beam) return {};
  return {
    BMAJ: beam.majorArcsec / ARCSEC_PER_DEGREE,
    BMIN: beam.minorArcsec / ARCSEC_PER_DEGREE,
    BPA: beam.angleDegrees,
    BEAMFROM: beam.from === 'header' ? undefined : beam.from,
  };
}

function headerBeam(header: Header): Beam | undefined {
  const from = ORIGINS.find((origin) => origin === header.text('BEAMFROM')) ?? 'header';
  const parse = (texts: (string | undefined)[]): Beam | undefined =>
    toBeam(from, ...texts.map((text) => parseFitsNumber(text ?? '')));
  const cards = (...keywords: string[]): Beam | undefined =>
    parse(keywords.map((keyword) => header.text(keyword)));
  // Each AIPS task that changes the beam appends a line, so the last one is current.
  const lastAipsLine = (): string => header.history.findLast((text) => AIPS_BEAM.test(text)) ?? '';
  return (
    cards('BMAJ', 'BMIN', 'BPA') ??
    parse(AIPS_BEAM.exec(lastAipsLine())?.slice(1) ?? []) ??
    cards('CLEANBMJ', 'CLEANBMN', 'CLEANBPA')
  );
}

/** A damaged table costs the beam, not the image. */
function tableBeam(source: ByteSource, image: Hdu, layout: Layout): Beam | undefined {
  try {
    for (const hdu of readHdus(source, image)) {
      if (hdu.kind === 'table' && hdu.header.text('EXTNAME')?.toUpperCase() === 'BEAMS') {
        return beamOfPlane(source, hdu, image.header, layout);
      }
    }
  } catch (error) {
    if (!(error instanceof ImageError)) throw error;
  }
  return undefined;
}

/** The table has a row for each channel and polarisation, or one for all. */
function beamOfPlane(
  source: ByteSource,
  table: Hdu,
  imageHeader: Header,
  layout: Layout,
): Beam | undefined {
  const columns = new Map(readColumns(table).map((column) => [column.name.toUpperCase(), column]));
  const cell = (row: Buffer, name: string): number | undefined => {
    const column = columns.get(name);
    return column && Number(readNumber(row, column));
  };
  const degrees = (row: Buffer, name: string, usualUnit: string): number => {
    const unit = table.header.text(`TUNIT${columns.get(name)?.number}`) ?? usualUnit;
    return (cell(row, name) ?? NaN) * (degreesPerUnit(unit) ?? NaN);
  };
  const { channel, polarisation } = locatePlane(imageHeader, layout);
  const rows = columns.has('BMAJ') ? table.axes[1] : 0;
  let best: { row: Buffer; misses: number } | undefined;
  for (let index = 0; index < rows && best?.misses !== 0; index++) {
    const row = readRow(source, table, index);
    const isOtherChannel = (cell(row, 'CHAN') ?? index) !== channel;
    const isOtherPolarisation = (cell(row, 'POL') ?? polarisation) !== polarisation;
    const misses = 2 * Number(isOtherChannel) + Number(isOtherPolarisation);
    if (!best || misses < best.misses) best = { row, misses };
  }
  if (!best) return undefined;
  const [major, minor] = ['BMAJ', 'BMIN'].map((name) => degrees(best.row, name, 'arcsec'));
  return toBeam('beams-table', major, minor, degrees(best.row, 'BPA', 'deg'));
}

function locatePlane(
  header: Header,
  { axes, imageAxes, plane }: Layout,
): { channel: number; polarisation: number } {
  const place = { channel: 0, polarisation: 0 };
  for (let axis = imageAxes[1] + 1; axis < axes.length; axis++) {
    const index = Math.floor(plane / product(axes.slice(imageAxes[1] + 1, axis))) % axes[axis];
    place[header.text(`CTYPE${axis + 1}`) === 'STOKES' ? 'polarisation' : 'channel'] += index;
  }
  return place;
}

function commentBeam({ comments }: Header): Beam | undefined {
  const line = comments.find((text) => SKYVIEW_BEAM.test(text)) ?? '';
  const [, first, firstUnit, second, secondUnit] = SKYVIEW_BEAM.exec(line) ?? [];
  const degrees = (width: string, unit = ''): number =>
    Number(width) * (degreesPerUnit(SYMBOLS[unit] ?? unit) ?? NaN);
  // Two widths come with no angle, so the beam is taken as round.
  const widths = [
    degrees(first, firstUnit ?? secondUnit),
    degrees(second ?? first, secondUnit ?? firstUnit),
  ];
  return toBeam('comment', Math.sqrt(product(widths)));
}

function toBeam(from: BeamOrigin, ...[major, minor, angle]: number[]): Beam | undefined {
  if (!isPlausibleWidth(major)) return undefined;
  return {
    majorArcsec: major * ARCSEC_PER_DEGREE,
    minorArcsec: (isPlausibleWidth(minor) ? minor : major) * ARCSEC_PER_DEGREE,
    angleDegrees: Number.isFinite(angle) ? angle : 0,
    from,
  };
}
