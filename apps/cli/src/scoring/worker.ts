import { workerData } from 'piscina';
import type { Input } from '../inputs/input.js';
import { RowScorer, type ScoreRow, type ScoringSettings } from './row-scorer.js';

const scorer = new RowScorer(workerData as ScoringSettings);

export const score = (batch: Input[]): Promise<ScoreRow[]> => scorer.score(batch);
export { searchBlock } from '#imaging';
