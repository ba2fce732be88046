interface ScaleBar {
  /** Its length as a share of the field's side. */
  share: number;
  label: string;
}

const LONGEST_SHARE = 0.3;
const SEXAGESIMAL_STEPS = [1, 2, 5, 10, 15, 20, 30];

const inUnit = (steps: number[], size: number, unit: string): [number, string][] =>
  steps.map((step) => [step * size, `${step}${unit}`]);

const DECIMAL_STEPS = [1, 2, 5, 10, 20, 50, 100, 200, 500];
const PIXEL_LENGTHS = inUnit(DECIMAL_STEPS, 1, ' px');
const ARCSEC_LENGTHS = [
  ...inUnit(DECIMAL_STEPS, 0.001, ' mas'),
  ...inUnit(SEXAGESIMAL_STEPS, 1, '″'),
  ...inUnit(SEXAGESIMAL_STEPS, 60, '′'),
  ...inUnit(SEXAGESIMAL_STEPS, 3600, '°'),
];

/** The longest round length that is short beside the field: an angle, or else a pixel count. */
export function scaleBar(fieldPx: number, pixelArcsec: number | null): ScaleBar {
  const field = fieldPx * (pixelArcsec ?? 1);
  const lengths = pixelArcsec === null ? PIXEL_LENGTHS : ARCSEC_LENGTHS;
  const [length, label] = lengths.findLast(([size]) => size <= field * LONGEST_SHARE) ?? lengths[0];
  return { share: length / field, label };
}
