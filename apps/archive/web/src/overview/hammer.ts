// Hammer's equal-area projection, with RA 180° in the middle and east to the left.
// The map spans x from -2 to 2 and y from -1 to 1, with y downwards as on a screen.

const RADIANS = Math.PI / 180;

export function project(ra: number, dec: number): [x: number, y: number] {
  const halfLongitude = ((180 - ra) * RADIANS) / 2;
  const cosDec = Math.cos(dec * RADIANS);
  const divisor = Math.sqrt(1 + cosDec * Math.cos(halfLongitude));
  return [(2 * cosDec * Math.sin(halfLongitude)) / divisor, -Math.sin(dec * RADIANS) / divisor];
}

/** Undefined outside the map's ellipse. */
export function unproject(x: number, y: number): { ra: number; dec: number } | undefined {
  const radiusSquared = (x / 2) ** 2 + y ** 2;
  if (radiusSquared > 1) return undefined;
  const scale = Math.sqrt(2 - radiusSquared);
  return {
    ra: 180 - (2 * Math.atan2((x / 2) * scale, 1 - radiusSquared)) / RADIANS,
    dec: Math.asin(-y * scale) / RADIANS,
  };
}
