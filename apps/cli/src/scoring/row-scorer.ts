import { Detector, type Model } from '#detector';
import { ImageError, readImage } from '#imaging';
import type { Input, InputCutout } from '../inputs/input.js';

export interface ScoringSettings {
  model: Model;
  alertRate?: number;
  descriptors: boolean;
}

export interface ScoreRow {
  id: string | null;
  file: string;
  status: 'scored' | 'empty' | 'rejected';
  score?: number;
  rarity?: number;
  alert: boolean;
  ra?: number | null;
  dec?: number | null;
  flags: string[];
  resampling?: string | null;
  reason?: string;
  descriptor?: Float32Array;
}

/** Turns inputs into the rows that `score` prints, on whichever thread it is made. */
export class RowScorer {
  private readonly detector: Detector;

  constructor(private readonly settings: ScoringSettings) {
    this.detector = new Detector(settings.model, { alertRate: settings.alertRate });
  }

  async score(batch: Input[]): Promise<ScoreRow[]> {
    const rows: ScoreRow[] = [];
    for (const input of batch) {
      try {
        rows.push('problem' in input ? rejected(input, input.problem) : await this.assess(input));
      } catch (error) {
        if (!(error instanceof ImageError)) throw error;
        rows.push(rejected(input, error.message));
      }
    }
    return rows;
  }

  private async assess({ id, file, ra, dec, image: bytes }: InputCutout): Promise<ScoreRow> {
    const image = await readImage(bytes);
    const assessment = this.detector.assess(image);
    const { status, flags, resampling } = assessment;
    const position = { ra: ra ?? image.centre?.ra, dec: dec ?? image.centre?.dec };
    const row: ScoreRow = { id, file, status, alert: false, ...position, flags, resampling };
    if (assessment.status === 'empty') return row;

    const { score, rarity, alert } = assessment;
    const descriptor = this.settings.descriptors ? assessment.descriptor : undefined;
    return { ...row, score, rarity, alert, descriptor };
  }
}

function rejected({ id, file }: Input, reason: string): ScoreRow {
  return { id, file, status: 'rejected', alert: false, flags: [], reason };
}
