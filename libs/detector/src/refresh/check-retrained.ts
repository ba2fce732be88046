import type { SkyImage } from '#imaging';
import { Detector } from '../detector.js';
import type { Model } from '../model/model.js';
import { faultOf, measureCandidate } from './checks.js';
import type { RefreshOutcome } from './refresh-model.js';

/** Says if a model with a new bank may go live, from images of the stream that it has not seen. */
export function checkRetrained(
  candidate: Model,
  images: readonly SkyImage[],
  alertRate: number,
): Omit<RefreshOutcome, 'candidate'> {
  const detector = new Detector(candidate);
  const heldOut = images.flatMap((image) => {
    const assessment = detector.assess(image);
    return assessment.status === 'scored' && assessment.flags.length === 0
      ? [assessment.descriptor]
      : [];
  });
  if (heldOut.length === 0) {
    return {
      accepted: false,
      reason: `it finds no source in the ${images.length} held-out images`,
      checks: { heldOutSources: 0 },
    };
  }
  // The live model's descriptors are of another bank, so the candidate must stand on its own figures.
  const { currentAlertRate, currentExampleAuc, ...checks } = measureCandidate({
    current: candidate,
    candidate,
    heldOut,
    alertRate,
  });
  const fault = faultOf({ ...checks, currentAlertRate: 0, currentExampleAuc: 1 }, alertRate);
  const reason =
    fault ?? `trained on ${candidate.references.length} sources, and passed every check`;
  return { accepted: fault === undefined, reason, checks };
}
