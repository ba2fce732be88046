import { decodeModel, Detector } from '#detector';
import { ImageError, readImage, type SkyPosition } from '#imaging';
import type { Trial } from '#history';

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
    const assessment = current.assess(image);
    const source = assessment.status === 'scored' ? assessment : undefined;
    return {
      ...(position ?? image.centre ?? { ra: null, dec: null }),
      model: current.model.id,
      bank: current.model.bankId,
      status: assessment.status,
      reason: assessment.status === 'empty' ? assessment.reason : null,
      flags: assessment.flags,
      beamFrom: assessment.beamFrom,
      beamArcsec: source?.beamArcsec ?? null,
      score: source?.score ?? null,
      rarity: source?.rarity ?? null,
      extrapolated: source?.extrapolated ?? false,
      alert: source?.alert ?? false,
      fluxJy: source?.fluxJy ?? null,
      peakJyPerBeam: source?.peakJyPerBeam ?? null,
      sizeArcsec: source?.sizeArcsec ?? null,
      snr: source?.snr ?? null,
      explanation: source?.explanation?.sentence ?? null,
      resembles: source?.explanation?.resembles ?? null,
      departures: source?.departures ?? [],
      descriptor: source?.descriptor ?? null,
    };
  } catch (error) {
    if (error instanceof ImageError) return { refusal: error.message };
    throw error;
  }
}
