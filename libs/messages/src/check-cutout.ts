import { FieldError } from './avro/resolve.js';
import { isUsableTime, UNUSABLE_TIME } from './avro/scalars.js';
import { MessageError } from './errors.js';
import { MAX_ID_BYTES, MAX_METADATA_BYTES, MAX_METADATA_ENTRIES } from './limits.js';
import type { Cutout } from './records.js';

const invalid = (field: string, why: string): MessageError =>
  new FieldError(field, new MessageError('invalid-field', why));

/** Applies the rules that a schema cannot state, both before sending and after receiving. */
export function checkCutout(cutout: Cutout): Cutout {
  const { id, observedAt, metadata } = cutout;
  if (id === '') throw invalid('id', 'it is empty');
  if (Buffer.byteLength(id) > MAX_ID_BYTES) throw invalid('id', `it is over ${MAX_ID_BYTES} bytes`);
  if (observedAt && !isUsableTime(observedAt)) throw invalid('observedAt', UNUSABLE_TIME);
  checkMetadata(metadata);
  const beamArcsec = checkPositive('beamArcsec', cutout.beamArcsec);
  const noise = checkPositive('noise', cutout.noise);
  return { ...cutout, ...checkPosition(cutout), beamArcsec, noise };
}

/** Tables in NumPy and pandas mark a missing number with NaN. */
const orNull = (value: number | null = null): number | null => (Number.isNaN(value) ? null : value);

function checkPositive(field: string, given: number | null | undefined): number | null {
  const value = orNull(given);
  if (value === null || (value > 0 && Number.isFinite(value))) return value;
  throw invalid(field, `${value} is not a number above 0`);
}

function checkPosition(cutout: Cutout): Pick<Cutout, 'ra' | 'dec'> {
  const [ra, dec] = [orNull(cutout.ra), orNull(cutout.dec)];
  if (ra === null && dec === null) return { ra, dec };
  if (ra === null) throw invalid('ra', 'it is missing, although dec is given');
  if (dec === null) throw invalid('dec', 'it is missing, although ra is given');
  if (ra < -180 || ra > 360) throw invalid('ra', `${ra} is not between -180 and 360 degrees`);
  if (Math.abs(dec) > 90) throw invalid('dec', `${dec} is not between -90 and 90 degrees`);
  return { ra: (ra < 0 ? ra + 360 : ra) % 360, dec };
}

function checkMetadata(metadata: Cutout['metadata']): void {
  const keys = Object.keys(metadata);
  if (keys.length > MAX_METADATA_ENTRIES) {
    throw invalid('metadata', `it has over ${MAX_METADATA_ENTRIES} entries`);
  }
  const bytes = keys.reduce((sum, key) => sum + Buffer.byteLength(key + metadata[key]), 0);
  if (bytes > MAX_METADATA_BYTES) {
    throw invalid('metadata', `it is over ${MAX_METADATA_BYTES} bytes`);
  }
}
