import type { SkyImage } from '#imaging';
import { LofScorer } from '#lof';
import type { Assessment, Judgement } from './assessment.js';
import { SourceDescriber } from './description/source-describer.js';
import { Explainer } from './explain.js';
import { rarityOf, scoreAt } from './learning/calibration.js';
import type { Model } from './model/model.js';
import { isolateSource } from './source/isolate-source.js';
import { embed } from './space/space.js';
import { stopwatch } from './stopwatch.js';

export const DEFAULT_ALERT_RATE = 0.01;

export interface DetectorOptions {
  /** The share of ordinary sources that may alert. */
  readonly alertRate?: number;
}

/** Scores images with one model. Making one compiles the filters, so keep it. */
export class Detector {
  /** The score above which a source alerts. */
  readonly threshold: number;
  private readonly describer: SourceDescriber;
  private readonly scorer: LofScorer;
  private readonly explainer: Explainer;

  constructor(
    readonly model: Model,
    { alertRate = DEFAULT_ALERT_RATE }: DetectorOptions = {},
  ) {
    if (!(alertRate > 0 && alertRate <= 1)) {
      throw new RangeError(`The alert rate must be above 0 and at most 1, not ${alertRate}`);
    }
    this.threshold = scoreAt(model.calibration, 1 - alertRate);
    this.describer = new SourceDescriber(model);
    this.scorer = new LofScorer(model.lof);
    this.explainer = new Explainer(model, this.describer.names);
  }

  assess(image: SkyImage): Assessment {
    const lap = stopwatch();
    const { recipe, sampling } = this.model;
    const { cleaned, flags, resampling, ...scale } = isolateSource(image, recipe, sampling);
    const stageMs = { clean: lap(), describe: 0, score: 0 };
    const handling = { flags, resampling, beamFrom: null, noise: null, stageMs };
    if (!cleaned) return { status: 'empty', reason: 'nothing stands above the noise', ...handling };

    const descriptor = this.describer.describe(cleaned);
    stageMs.describe = lap();
    const judgement = this.judge(descriptor);
    stageMs.score = lap();
    const alert = judgement.alert && flags.length === 0;
    const region = { left: 0, top: 0, width: image.width, height: image.height };
    const measures = { fluxJy: null, peakJyPerBeam: null, sizeArcsec: null, snr: null };
    const source = { descriptor, cleaned, region, ...measures, ...scale };
    return { status: 'scored', ...judgement, alert, ...source, ...handling };
  }

  /** The part of `assess` that follows describing, for descriptors of the model's bank. */
  judge(descriptor: Float32Array): Judgement {
    const { length } = this.describer.names;
    if (descriptor.length !== length) {
      throw new RangeError(
        `This model's descriptors have ${length} entries, not ${descriptor.length}`,
      );
    }
    const { score, neighbours } = this.scorer.score(embed(this.model.space, descriptor));
    const explanation = this.explainer.explain(descriptor, neighbours);
    return {
      score,
      rarity: this.rarity(score),
      extrapolated: false,
      alert: score > this.threshold,
      explanation: null,
      ...explanation,
    };
  }

  rarity(score: number): number {
    return rarityOf(this.model.calibration, score);
  }
}
