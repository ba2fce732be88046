export const DEGREES_PER_HOUR = 15;

const DECIMAL = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(?:°|d|deg|(rad))?$/i;
const SEXAGESIMAL =
  /^([+-]?)\s*(\d{1,3})\s*([:hd°º\s])\s*(\d{1,2}(?:\.\d*)?)(?:\s*[:m'′’\s]\s*(\d{1,2}(?:\.\d*)?))?\s*(?:[ms'′’"″”]|'')?$/i;
/** CASA and Selavy write declinations as -45.30.15.2, and PyBDSF leaves out zeros: +64.30.8.37. */
const DOTTED = /^([+-]?\d+)\.(\d\d?)\.(\d\d?(?=\.)|\d\d)/;

/** Degrees from "150.5", "10:02:00", "10 02 00" or "10h02m00s". Undefined for anything else. */
export const parseRa = (text: string): number | undefined =>
  asLongitude(parseAngle(text, DEGREES_PER_HOUR));

/** Degrees from "-0.5", "-00:30:00", "-00 30 00" or "-00d30m00s". Undefined for anything else. */
export const parseDec = (text: string): number | undefined => asLatitude(parseAngle(text, 1));

export function asLongitude(degrees: number): number | undefined {
  if (!(degrees >= -180 && degrees <= 360)) return undefined;
  return (degrees < 0 ? degrees + 360 : degrees) % 360;
}

export const asLatitude = (degrees: number): number | undefined =>
  Math.abs(degrees) <= 90 ? degrees : undefined;

/** `degreesPerUnit` is that of the first part of a sexagesimal angle. NaN for what is no angle. */
export function parseAngle(text: string, degreesPerUnit: number): number {
  const plain = text.trim().replace(/^[−–]/, '-').replace(/\s+/g, ' ');
  const decimal = DECIMAL.exec(plain);
  if (decimal) return Number(decimal[1]) * (decimal[2] ? 180 / Math.PI : 1);

  const parts = SEXAGESIMAL.exec(plain.replace(DOTTED, '$1d$2:$3'));
  if (!parts) return NaN;
  const [, sign, units, mark, minutes, seconds = '0'] = parts;
  // Catalogues do round 59.999 seconds up to 60.00 without carrying.
  if (Number(minutes) >= 60 || Number(seconds) > 60) return NaN;
  if (/h/i.test(mark) && degreesPerUnit === 1) return NaN;
  const size = Number(units) + Number(minutes) / 60 + Number(seconds) / 3600;
  return (sign === '-' ? -size : size) * (/[d°º]/i.test(mark) ? 1 : degreesPerUnit);
}

/** As "J100200.00-003000.0", for a source that has no other name. */
export const nameByPosition = ({ ra, dec }: { ra: number; dec: number }): string =>
  `J${formatRa(ra)}${formatDec(dec)}`.replaceAll(':', '');

/** As "10:02:00.00". */
export const formatRa = (degrees: number): string =>
  formatUnits(degrees / DEGREES_PER_HOUR, 2).replace(/^24/, '00');

/** As "-00:30:00.0". */
export const formatDec = (degrees: number): string =>
  (degrees < 0 ? '-' : '+') + formatUnits(Math.abs(degrees), 1);

function formatUnits(value: number, decimals: number): string {
  // Rounding once, at the start, carries 59.999 seconds into the minutes.
  const ticksPerSecond = 10 ** decimals;
  const ticks = Math.round(value * 3600 * ticksPerSecond);
  const minutes = Math.floor(ticks / (60 * ticksPerSecond));
  const seconds = ((ticks % (60 * ticksPerSecond)) / ticksPerSecond).toFixed(decimals);
  const twoDigits = (count: number): string => String(count).padStart(2, '0');
  return `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}:${seconds.padStart(3 + decimals, '0')}`;
}
