import type { Assessment } from '#detector';
import { packRaster, type SkyImage } from '#imaging';
import type { Score } from './records.js';

type OfTheCutout = 'observationId' | 'id' | 'ra' | 'dec' | 'observedAt' | 'metadata' | 'pixels';

/** The part of a score that a model decides, and that changes when another describes the source. */
export type Findings = Required<Omit<Score, OfTheCutout | 'scoredAt' | 'matches'>>;

export function findingsOf(
  assessment: Assessment,
  model: { id: string; bankId: string },
  image: SkyImage,
): Findings {
  const source = assessment.status === 'scored' ? assessment : undefined;
  return {
    model: model.id,
    bank: model.bankId,
    status: assessment.status,
    flags: assessment.flags,
    resampling: assessment.resampling,
    score: source?.score ?? null,
    rarity: source?.rarity ?? null,
    alert: source?.alert ?? false,
    descriptor: source?.descriptor ?? null,
    neighbours: source?.neighbours ?? [],
    departures: source?.departures ?? [],
    cleaned: source ? packRaster({ ...source.cleaned, compass: image.compass }) : null,
    pixelArcsec: source?.pixelArcsec ?? null,
    beamArcsec: source?.beamArcsec ?? null,
    beamFrom: assessment.beamFrom,
    noise: assessment.noise,
    reason: assessment.status === 'empty' ? assessment.reason : null,
    fluxJy: source?.fluxJy ?? null,
    peakJyPerBeam: source?.peakJyPerBeam ?? null,
    sizeArcsec: source?.sizeArcsec ?? null,
    snr: source?.snr ?? null,
    explanation: source?.explanation?.sentence ?? null,
    resembles: source?.explanation?.resembles ?? null,
    extrapolated: source?.extrapolated ?? false,
  };
}
