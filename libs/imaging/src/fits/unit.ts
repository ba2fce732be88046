import { BEAM_AREA } from '../beam.js';

/** As `mJy/beam`, `JY/BEAM`, `Jy beam-1`, `Janskies/beam`, `1e-6 Jy/beam` or `Jy/pixel`. */
const BRIGHTNESS =
  /^(\d[\d.]*(?:e[+-]?\d+)?)?\s*(m|u|micro|milli|n)?(?:jy|jansk(?:ys?|ies))[\s.*]*(?:\/\s*|per\s+)?(beam|bm|pix(?:el)?)(?:(?:\^|\*\*)?\(?-1\)?)?$/i;
const PREFIXES: Record<string, number> = { m: 1e-3, milli: 1e-3, u: 1e-6, micro: 1e-6, n: 1e-9 };

/** What a pixel value of 1 is in Jy per beam. Undefined for any other kind of unit. */
export function janskysPerBeam(unit = '', beamPx = NaN): number | undefined {
  const parts = BRIGHTNESS.exec(unit);
  if (!parts) return undefined;
  const [, factor = '1', prefix = '', per] = parts;
  const janskys = Number(factor) * (PREFIXES[prefix.toLowerCase()] ?? 1);
  const perBeam = /^pix/i.test(per) ? janskys * BEAM_AREA * beamPx ** 2 : janskys;
  return perBeam > 0 && Number.isFinite(perBeam) ? perBeam : undefined;
}

/** The BUNIT that `janskysPerBeam` reads back. */
export function unitText(unitJyPerBeam: number | undefined): string | undefined {
  if (!unitJyPerBeam) return undefined;
  const prefix = { 1: '', 1e-3: 'm', 1e-6: 'u' }[unitJyPerBeam] ?? `${unitJyPerBeam} `;
  return `${prefix}Jy/beam`;
}
