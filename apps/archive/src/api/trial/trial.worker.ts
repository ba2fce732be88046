import { decodeModel, Detector } from '#detector';
import { ImageError, readImage, type SkyPosition } from '#imaging';
import type { Trial } from '#history';
import { findingsOf } from '#messages';

export interface TrialTask {
  model: { id: string; file: Uint8Array };
  alertRate: number;
  file: Uint8Array;
  position?: SkyPosition;
  beamArcsec?: number;
}

export interface Assessed extends Omit<Trial, 'matches' | 'similar' | 'ordinary'> {
  bank: string;
  descriptor: Float32Array | null;
}

let detector: Detector | undefined;

export default async function assess(task: TrialTask): Promise<Assessed | { refusal: string }> {
  const { model, alertRate, file, position, beamArcsec } = task;
  if (detector?.model.id !== model.id) {
    detector = new Detector(decodeModel(Buffer.from(model.file)), { alertRate });
  }
  const current = detector;
  try {
    const image = await readImage(file, { position, beamArcsec });
    const findings = findingsOf(current.assess(image), current.model, image);
    const { cleaned, neighbours, noise, pixelArcsec, resampling, ...shown } = findings;
    return { ...(position ?? image.centre ?? { ra: null, dec: null }), ...shown };
  } catch (error) {
    if (error instanceof ImageError) return { refusal: error.message };
    throw error;
  }
}
