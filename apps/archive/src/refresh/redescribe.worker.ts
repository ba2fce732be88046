import { workerData } from 'piscina';
import { messageOf } from '#common';
import { Detector, type Model } from '#detector';
import type { KeptSource, Revision } from '#history';
import { ImageError, keptFits, unpackPixels } from '#imaging';
import { type Alert, type Findings, findingsOf } from '#messages';
import { imageOf, type Origin } from './kept-image.js';

export interface RedescriberData {
  readonly model: Model;
  readonly alertRate: number;
}

export interface Redescribed {
  readonly revision: Revision & Partial<Findings> & { describedFrom: Origin | null };
  /** Set if the source would alert now. */
  readonly alert?: Pick<
    Alert,
    'model' | 'score' | 'rarity' | 'threshold' | 'neighbours' | 'departures'
  > & {
    readonly image: Uint8Array | null;
  };
}

const { model, alertRate } = workerData as RedescriberData;
const detector = new Detector(model, { alertRate });

export default async function redescribe(sources: KeptSource[]): Promise<Redescribed[]> {
  const results: Redescribed[] = [];
  for (const source of sources) {
    const result = await describe(source).catch((error: unknown) => {
      if (!(error instanceof ImageError)) throw error;
      return undescribed(source, `its stored image cannot be read: ${messageOf(error)}`);
    });
    results.push(result);
  }
  return results;
}

async function describe(source: KeptSource): Promise<Redescribed> {
  const kept = await imageOf(source);
  if (!kept) return undescribed(source, 'it was empty, and its pixels are not kept');

  const { image, origin } = kept;
  const assessment = detector.assess(image);
  // The column `alert` says that an alert was sent, which stays true whatever the new score.
  const { alert, ...found } = findingsOf(assessment, model, image);
  const findings = origin === 'cleaned' ? ofShapeAlone(found) : withOwnFlags(found, source);
  const revision = { seq: source.seq, describedFrom: origin, ...findings };
  const isFlagged = (findings.flags ?? source.flags).length > 0;
  if (assessment.status !== 'scored' || !alert || isFlagged) return { revision };

  const { score, rarity, neighbours, departures } = assessment;
  const judgement = { model: model.id, score, rarity, neighbours, departures };
  const file = source.pixels && keptFits(unpackPixels(source.pixels), { OBJECT: source.id });
  return { revision, alert: { ...judgement, threshold: detector.threshold, image: file } };
}

/**
 * A cleaned image has lost its noise, its unit and its surroundings, so the flags and measures of
 * the real image stand. So does the cleaned image itself, which is all that a later model will get.
 */
function ofShapeAlone(findings: Omit<Findings, 'alert'>): Partial<Findings> {
  const { status, reason, score, rarity, extrapolated, descriptor } = findings;
  const { neighbours, departures, explanation, resembles } = findings;
  const judgement = { score, rarity, extrapolated, neighbours, departures, explanation, resembles };
  return { model: model.id, bank: model.bankId, status, reason, descriptor, ...judgement };
}

/** Only the whole field knew that another of its rows is the same galaxy. */
function withOwnFlags(findings: Omit<Findings, 'alert'>, source: KeptSource): Partial<Findings> {
  const isDuplicate = source.flags.includes('duplicate') && !findings.flags.includes('duplicate');
  return isDuplicate ? { ...findings, flags: [...findings.flags, 'duplicate'] } : findings;
}

function undescribed({ seq }: KeptSource, reason: string): Redescribed {
  const nothing = { score: null, rarity: null, descriptor: null, neighbours: [], departures: [] };
  const verdict = { status: 'empty', reason, explanation: null, resembles: null } as const;
  const revision = { seq, model: model.id, bank: model.bankId, describedFrom: null };
  return { revision: { ...revision, ...verdict, ...nothing } };
}
