import type { Assessment, Detector } from '#detector';
import { type KnownSources, packPixels, type SkyImage } from '#imaging';
import {
  type Cutout,
  encodeAlert,
  encodeScore,
  findingsOf,
  observationId,
  type Score,
} from '#messages';
import type { Encoded } from '../outcome.js';

interface Assessed {
  readonly cutout: Cutout;
  readonly image: SkyImage;
  readonly assessment: Assessment;
  readonly detector: Detector;
  readonly known?: KnownSources;
}

/** The score of a cutout, after its alert if it has one. Both are keyed by the source's id. */
export function encodeResults(assessed: Assessed): Encoded[] {
  const { cutout, assessment, detector } = assessed;
  const score = toScore(assessed);
  const scoreMessage: Encoded = { topic: 'scores', key: cutout.id, value: encodeScore(score) };
  if (assessment.status !== 'scored' || !assessment.alert) return [scoreMessage];

  const alert = encodeAlert({
    ...score,
    alertId: score.observationId,
    score: assessment.score,
    rarity: assessment.rarity,
    threshold: detector.threshold,
    image: cutout.image,
  });
  return [{ topic: 'alerts', key: cutout.id, value: alert }, scoreMessage];
}

function toScore({ cutout, image, assessment, detector, known }: Assessed): Score {
  const { ra, dec } = cutout;
  const position = ra === null || dec === null ? image.centre : { ra, dec };
  const findings = findingsOf(assessment, detector.model, image);
  return {
    observationId: observationId(cutout.id, cutout.image),
    id: cutout.id,
    ra: position?.ra ?? null,
    dec: position?.dec ?? null,
    observedAt: cutout.observedAt ?? image.observedAt ?? null,
    scoredAt: new Date(),
    metadata: cutout.metadata,
    ...findings,
    pixels: packPixels(image, assessment),
    matches: known?.match(position, findings.sizeArcsec, findings.beamArcsec) ?? [],
  };
}
