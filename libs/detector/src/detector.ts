import type { SkyImage } from '#imaging';
import { type LofScore, LofScorer } from '#lof';
import type { Assessment, Judgement } from './assessment.js';
import { SourceDescriber } from './description/source-describer.js';
import { Explainer } from './explain.js';
import { illustrate } from './illustrate.js';
import type { Illustration } from './illustration.js';
import { factorFrom } from './labels/lessons.js';
import { leastSupportedShare, rarityOf, scoreAt } from './learning/calibration.js';
import type { Model } from './model/model.js';
import { Narrator } from './narrator.js';
import { isolateSource } from './source/isolate-source.js';
import { embed } from './space/space.js';
import { RECHECKED_RARITY, steadiest } from './steadiest.js';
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
  private readonly narrator: Narrator | undefined;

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
    const { recipe, space } = model;
    if (space && recipe.shapeFeatures && recipe.levelFeatures)
      this.narrator = new Narrator(model, space);
  }

  assess(image: SkyImage): Assessment {
    const lap = stopwatch();
    const source = isolateSource(image, this.model.recipe, this.model.sampling);
    const { flags, resampling, beamFrom, noise } = source;
    const stageMs = { clean: lap(), describe: 0, score: 0 };
    const handling = { flags, resampling, beamFrom, noise, stageMs };
    if (!source.cleaned) return { status: 'empty', reason: source.reason, ...handling };

    let descriptor = this.describer.describe(source);
    stageMs.describe = lap();
    let judgement = this.judge(descriptor);
    stageMs.score = lap();
    if (this.model.recipe.rechecksTop && judgement.rarity > RECHECKED_RARITY) {
      descriptor = steadiest(
        descriptor,
        source,
        (figure) => this.describer.describe(figure),
        (reading) => this.score(reading).score,
      );
      judgement = this.judge(descriptor);
      stageMs.describe += lap();
    }
    const alert = judgement.alert && flags.length === 0;
    const { cleaned, region, measures, pixelArcsec, beamArcsec } = source;
    return {
      status: 'scored',
      ...judgement,
      alert,
      descriptor,
      cleaned,
      region,
      pixelArcsec,
      beamArcsec,
      ...measures,
      ...handling,
    };
  }

  /** What was taken as the source, and where the telling filters respond. Null if there is none. */
  illustrate(image: SkyImage): Illustration | null {
    const source = isolateSource(image, this.model.recipe, this.model.sampling);
    if (!source.cleaned) return null;
    const descriptor = this.describer.describe(source);
    const { neighbours } = this.score(descriptor);
    return illustrate(
      image,
      source,
      this.model,
      this.explainer.tellingFilters(descriptor, neighbours),
    );
  }

  /** The part of `assess` that follows describing, for descriptors of the model's bank. */
  judge(descriptor: Float32Array): Judgement {
    const { length } = this.describer.names;
    if (descriptor.length !== length) {
      throw new RangeError(
        `This model's descriptors have ${length} entries, not ${descriptor.length}`,
      );
    }
    const { score, neighbours } = this.score(descriptor);
    const rarity = this.rarity(score);
    const extrapolated = 1 - rarity < leastSupportedShare(this.model.calibration);
    return {
      score,
      rarity,
      extrapolated,
      alert: score > this.threshold,
      explanation: this.narrator?.explain(descriptor, rarity) ?? null,
      ...this.explainer.explain(descriptor, neighbours),
    };
  }

  rarity(score: number): number {
    return rarityOf(this.model.calibration, score);
  }

  private score(descriptor: Float32Array): LofScore {
    const { score, neighbours } = this.scorer.score(embed(this.model.space, descriptor));
    return { score: score * factorFrom(this.model.lessons, descriptor), neighbours };
  }
}
