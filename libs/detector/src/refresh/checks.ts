import { rocAuc } from '../evaluation/metrics.js';
import { scoreAt } from '../learning/calibration.js';
import { scorerOf } from '../learning/fit.js';
import type { Model } from '../model/model.js';
import { rowsOf } from '../statistics.js';

export type CandidateFigures = {
  readonly heldOutSources: number;
  /** The shares of the held-out sources on which the two models alert. */
  readonly alertRate: number;
  readonly currentAlertRate: number;
  /** How well each tells the stored synthetic anomalies from the stored training sources. */
  readonly exampleAuc: number;
  readonly currentExampleAuc: number;
  /** The share of the stored training sources that the candidate puts in its top 1%. */
  readonly forgottenShare: number;
};

interface Trial {
  readonly current: Model;
  readonly candidate: Model;
  /** Descriptors from the stream that the candidate has not seen. */
  readonly heldOut: readonly Float32Array[];
  readonly alertRate: number;
}

const RATE_FACTOR = 2;
/** Chance alone moves a count of alerts by about its square root. */
const CHANCE_SIGMAS = 3;
/** The paper's recipe is weak enough to drift by this much on sound data, so both must be passed. */
const BLINDNESS = { auc: 0.56, aucLoss: 0.1 };
const MAX_FORGOTTEN_SHARE = 0.8;
const FORGOTTEN_RARITY = 0.99;
/** A model that alerts on more of the stream than this has nothing left worth keeping. */
const USELESS_ALERT_RATE = 0.5;
const MAX_EXAMPLES_PER_SET = 200;

export function measureCandidate({
  current,
  candidate,
  heldOut,
  alertRate,
}: Trial): CandidateFigures {
  const [before, after] = [current, candidate].map((model) => {
    const score = scorerOf(model);
    const [normal, ...kinds] = [
      model.examples.ordinary,
      ...Object.values(model.examples.anomalies),
    ].map((set) => rowsOf(set).slice(0, MAX_EXAMPLES_PER_SET).map(score));
    return {
      alertRate: shareAbove(heldOut.map(score), scoreAt(model.calibration, 1 - alertRate)),
      auc: rocAuc({ normal, anomalous: kinds.flat() }),
      forgotten: shareAbove(normal, scoreAt(model.calibration, FORGOTTEN_RARITY)),
    };
  });
  return {
    heldOutSources: heldOut.length,
    alertRate: after.alertRate,
    currentAlertRate: before.alertRate,
    exampleAuc: after.auc,
    currentExampleAuc: before.auc,
    forgottenShare: after.forgotten,
  };
}

/** Why the candidate must be held back, or undefined if it may go live. */
export function faultOf(figures: CandidateFigures, wantedRate: number): string | undefined {
  const { alertRate, currentAlertRate, exampleAuc, currentExampleAuc, forgottenShare } = figures;
  if (missesRate(figures, wantedRate)) {
    return `it alerts on ${percent(alertRate)} of held-out sources, and the setting is ${percent(wantedRate)}`;
  }
  if (forgottenShare > MAX_FORGOTTEN_SHARE && currentAlertRate < USELESS_ALERT_RATE) {
    return `the recent sources are too much alike: it would find ${percent(forgottenShare)} of the training galaxies unusual`;
  }
  if (exampleAuc < Math.min(BLINDNESS.auc, currentExampleAuc - BLINDNESS.aucLoss)) {
    return `it has lost sight of anomalies: its AUC on the stored examples is ${exampleAuc.toFixed(2)}, down from ${currentExampleAuc.toFixed(2)}`;
  }
  return undefined;
}

function missesRate({ alertRate, heldOutSources }: CandidateFigures, wantedRate: number): boolean {
  const alerts = alertRate * heldOutSources;
  const most = RATE_FACTOR * wantedRate * heldOutSources;
  const least = (wantedRate * heldOutSources) / RATE_FACTOR;
  return (
    alerts > most + 1 + CHANCE_SIGMAS * Math.sqrt(most) ||
    alerts < least - CHANCE_SIGMAS * Math.sqrt(least)
  );
}

const shareAbove = (scores: readonly number[], threshold: number): number =>
  scores.filter((score) => score > threshold).length / scores.length;

const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;
