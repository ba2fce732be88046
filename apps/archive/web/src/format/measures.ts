import type { SourceRow } from '#history/shapes';
import { formatValue } from './numbers.js';

export type Measures = Pick<SourceRow, 'fluxJy' | 'peakJyPerBeam' | 'sizeArcsec' | 'snr'>;

const FLUX_UNITS = [
  { unit: 'Jy', jansky: 1 },
  { unit: 'mJy', jansky: 1e-3 },
  { unit: 'µJy', jansky: 1e-6 },
];

/** The unit in which a flux density reads as a number from 1 to 999, as far as there is one. */
export const fluxUnitFor = (fluxJy: number): (typeof FLUX_UNITS)[number] =>
  FLUX_UNITS.find(({ jansky }) => Math.abs(fluxJy) >= 0.9995 * jansky) ?? FLUX_UNITS[2];

export function formatFlux(fluxJy: number): string {
  const { unit, jansky } = fluxUnitFor(fluxJy);
  return `${formatValue(fluxJy / jansky)} ${unit}`;
}

export const formatBrightness = (jyPerBeam: number): string => `${formatFlux(jyPerBeam)}/beam`;

export function formatAngle(arcsec: number): string {
  if (arcsec >= 7200) return `${formatValue(arcsec / 3600)}°`;
  return arcsec >= 120 ? `${formatValue(arcsec / 60)}′` : `${formatValue(arcsec)}″`;
}

export const formatSnr = (snr: number): string => formatValue(snr < 10 ? snr : Math.round(snr));

/** Flux, size and signal to noise on one line, without those that are unknown. */
export const summariseMeasures = ({ fluxJy, sizeArcsec, snr }: Measures): string =>
  [
    fluxJy !== null && formatFlux(fluxJy),
    sizeArcsec !== null && formatAngle(sizeArcsec),
    snr !== null && `${formatSnr(snr)}σ`,
  ]
    .filter(Boolean)
    .join(' · ');
