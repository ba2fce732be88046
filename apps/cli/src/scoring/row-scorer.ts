import { type Assessment, Detector, type Model } from '#detector';
import {
  type BeamOrigin,
  countSources,
  ImageError,
  KnownSources,
  type Match,
  readImage,
  type SharedKnownSources,
  type SkyImage,
} from '#imaging';
import type { FieldCutout, Input, InputCutout } from '../inputs/input.js';

/** An image this wide, with this many sources, is more likely a field than one galaxy's cutout. */
const FIELD = { whenEmpty: { sidePx: 200, sources: 3 }, whenScored: { sidePx: 400, sources: 15 } };
export const FIELD_ADVICE =
  'this looks like a field: score its sources with --catalogue or --find-sources';

export interface ScoringSettings {
  model: Model;
  alertRate?: number;
  beamArcsec?: number;
  known?: SharedKnownSources;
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
  fluxJy?: number | null;
  peakJyPerBeam?: number | null;
  sizeArcsec?: number | null;
  snr?: number | null;
  beamArcsec?: number;
  beamFrom?: BeamOrigin | null;
  extrapolated?: boolean;
  resembles?: string | null;
  explanation?: string;
  matches: Match[];
  metadata?: Record<string, string>;
  looksLikeField?: boolean;
}

/** Turns inputs into the rows that `score` prints, on whichever thread it is made. */
export class RowScorer {
  private readonly detector: Detector;
  private readonly known: KnownSources | undefined;

  constructor(private readonly settings: ScoringSettings) {
    this.detector = new Detector(settings.model, { alertRate: settings.alertRate });
    this.known = settings.known && new KnownSources(settings.known);
  }

  async score(batch: Input[]): Promise<ScoreRow[]> {
    const rows: ScoreRow[] = [];
    for (const input of batch) {
      try {
        if ('problem' in input) rows.push(rejected(input, input.problem));
        else if ('pixels' in input) rows.push(this.assess(input, input.pixels));
        else rows.push(await this.assessFile(input));
      } catch (error) {
        if (!(error instanceof ImageError)) throw error;
        rows.push(rejected(input, error.message));
      }
    }
    return rows;
  }

  private async assessFile(input: InputCutout): Promise<ScoreRow> {
    const image = await readImage(input.image, { beamArcsec: this.settings.beamArcsec });
    const row = this.assess(input, image);
    const { sidePx, sources } = row.status === 'empty' ? FIELD.whenEmpty : FIELD.whenScored;
    const isWide = image.pixelArcsec && Math.min(image.width, image.height) >= sidePx;
    if (!isWide || countSources(image) < sources) return row;
    return { ...row, reason: row.reason && `${row.reason}; ${FIELD_ADVICE}`, looksLikeField: true };
  }

  private assess(input: InputCutout | FieldCutout, image: SkyImage): ScoreRow {
    const assessment = this.detector.assess(image);
    const { status, flags, resampling, beamFrom } = assessment;
    const source = status === 'scored' ? assessment : undefined;
    const { id, file, ra, dec, metadata } = input;
    const position = ra === null || dec === null ? image.centre : { ra, dec };
    const beamArcsec = source?.beamArcsec ?? (beamFrom ? image.beamArcsec : undefined);
    const matches = this.known?.match(position, source?.sizeArcsec, beamArcsec) ?? [];
    const row = {
      id,
      file,
      status,
      ra: position?.ra,
      dec: position?.dec,
      flags,
      resampling,
      beamArcsec,
      beamFrom,
      matches,
      metadata,
    };
    return Object.assign(row, this.verdictOf(assessment));
  }

  private verdictOf(assessment: Assessment): Partial<ScoreRow> & Pick<ScoreRow, 'alert'> {
    if (assessment.status === 'empty') return { alert: false, reason: assessment.reason };
    const { score, rarity, alert, extrapolated, explanation } = assessment;
    const { fluxJy, peakJyPerBeam, sizeArcsec, snr } = assessment;
    return {
      score,
      rarity,
      alert,
      descriptor: this.settings.descriptors ? assessment.descriptor : undefined,
      fluxJy,
      peakJyPerBeam,
      sizeArcsec,
      snr,
      extrapolated,
      resembles: explanation?.resembles,
      explanation: explanation?.sentence,
    };
  }
}

function rejected({ id, file }: Input, reason: string): ScoreRow {
  return { id, file, status: 'rejected', alert: false, flags: [], matches: [], reason };
}
