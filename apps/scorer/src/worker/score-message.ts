import { type Detector, stopwatch } from '#detector';
import { ImageError, type ImageHints, type KnownSources, readImage } from '#imaging';
import { type Cutout, type MessageDecoder, MessageError, rejectOf } from '#messages';
import type { Received } from '#transport';
import { type Outcome, rejected, TOMBSTONE } from '../outcome.js';
import { encodeResults } from './encode-results.js';

interface Tools {
  readonly decoder: MessageDecoder;
  readonly detector: Detector;
  readonly known: KnownSources;
  /** The operator's beam, for when neither the image nor its sender gives one. */
  readonly beamArcsec: number | undefined;
}

/** Decodes, reads, assesses and encodes one cutout. A fault of the message becomes a reject. */
export async function scoreMessage(
  message: Received,
  { decoder, detector, known, beamArcsec }: Tools,
): Promise<Outcome> {
  if (message.value === null && !message.unreadable) return TOMBSTONE;
  let cutout: Cutout | undefined;
  try {
    const lap = stopwatch();
    cutout = await decoder.cutout(message);
    const decode = lap();
    const image = await readImage(cutout.image, hintsOf(cutout, beamArcsec));
    const read = lap();
    const assessment = detector.assess(image);
    lap();
    const messages = encodeResults({ cutout, image, assessment, detector, known });
    const stageMs = { decode, read, ...assessment.stageMs, encode: lap() };
    const alert = assessment.status === 'scored' && assessment.alert;
    return { status: assessment.status, alert, messages, stageMs };
  } catch (error) {
    if (!(error instanceof MessageError || error instanceof ImageError)) throw error;
    return rejected(rejectOf(message, { cause: error.kind, reason: error.message }, cutout));
  }
}

function hintsOf({ ra, dec, beamArcsec, noise }: Cutout, fallbackBeamArcsec?: number): ImageHints {
  return {
    position: ra === null || dec === null ? undefined : { ra, dec },
    beamArcsec: beamArcsec ?? fallbackBeamArcsec,
    noise: noise ?? undefined,
  };
}
