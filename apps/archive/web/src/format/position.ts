import { formatDec, formatRa, parseDec, parseRa } from '#imaging/sexagesimal';

export const formatSexagesimal = (ra: number, dec: number): string =>
  `${formatRa(ra)} ${formatDec(dec)}`;

export const formatDegrees = (ra: number, dec: number): string =>
  `${ra.toFixed(6)} ${dec < 0 ? '' : '+'}${dec.toFixed(6)}`;

/** Parted at a comma, or else at the declination's sign, or else in the middle of the words. */
function splitPosition(text: string): string[] {
  if (text.includes(',')) return text.split(',');
  const bySign = text.split(/\s+(?=[+−-])/);
  if (bySign.length > 1) return bySign;
  const words = text.split(/\s+/);
  const half = words.length / 2;
  return Number.isInteger(half)
    ? [words.slice(0, half).join(' '), words.slice(half).join(' ')]
    : [];
}

/** A pair in degrees or sexagesimal, as pasted from a paper or a catalogue. */
export function parsePosition(text: string): { ra: number; dec: number } | undefined {
  const parts = splitPosition(text.trim());
  if (parts.length !== 2) return undefined;
  const [ra, dec] = [parseRa(parts[0]), parseDec(parts[1])];
  return ra === undefined || dec === undefined ? undefined : { ra, dec };
}
