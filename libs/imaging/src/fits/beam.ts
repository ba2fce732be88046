import { ARCSEC_PER_DEGREE, isPlausibleWidth } from '../sky/angles.js';
import { type Header, parseFitsNumber } from './header.js';

/** Full widths at half maximum. */
export interface Beam {
  readonly majorArcsec: number;
  readonly minorArcsec: number;
  readonly angleDegrees: number;
}

type Texts = (string | undefined)[];

const AIPS_BEAM = /^\s*AIPS\b.*BMAJ\s*=\s*(\S+)\s+BMIN\s*=\s*(\S+)(?:\s+BPA\s*=\s*(\S+))?/;

export function readBeam(header: Header): Beam | undefined {
  const cards = (...keywords: string[]): Texts => keywords.map((keyword) => header.text(keyword));
  return (
    toBeam(cards('BMAJ', 'BMIN', 'BPA')) ??
    toBeam(lastAipsBeam(header)) ??
    toBeam(cards('CLEANBMJ', 'CLEANBMN', 'CLEANBPA'))
  );
}

/** Each task that changes the beam appends a line, so the last one is current. */
function lastAipsBeam({ history }: Header): Texts {
  const line = history.findLast((text) => AIPS_BEAM.test(text));
  return AIPS_BEAM.exec(line ?? '')?.slice(1) ?? [];
}

function toBeam(texts: Texts): Beam | undefined {
  const [major, minor, angle] = texts.map((text) => parseFitsNumber(text ?? ''));
  if (!isPlausibleWidth(major)) return undefined;
  return {
    majorArcsec: major * ARCSEC_PER_DEGREE,
    minorArcsec: (isPlausibleWidth(minor) ? minor : major) * ARCSEC_PER_DEGREE,
    angleDegrees: Number.isFinite(angle) ? angle : 0,
  };
}
