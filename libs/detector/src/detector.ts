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
import type { Figure } from './source/isolated.js';
import { embed } from './space/space.js';
import { stopwatch } from './stopwatch.js';

export const DEFAULT_ALERT_RATE = 0.01;

/** Which sources are read again, and the factor by which sound readings of one source may differ. */
const RECHECK = { rarity: 0.95, tolerance: 1.3 };

interface Reading extends LofScore {
  readonly descriptor: Float32Array;
}

export interface DetectorOptions {
  /** The share of ordinary sources that may alert. */
  readonly alertRate?: number;
}

/** Scores images with one model. Making one compiles the filters, so keep it. */
export class Detector {
  /** The score above which a source alerts. */
  readonly threshold: number;
  private readonly recheckedScore: number;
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
    this.recheckedScore = model.recipe.rechecksTop
      ? scoreAt(model.calibration, RECHECK.rarity)
      : Infinity;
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
    if (!source.cleaned)
      return {
        status: 'empty',
        reason: source.reason,
        flags,
        resampling,
        beamFrom,
        noise,
        stageMs,
      };

    const scoreOf = (figure: Figure): Reading => {
      stageMs.clean += lap();
      const descriptor = this.describer.describe(figure);
      stageMs.describe += lap();
      const { score, neighbours } = this.score(descriptor);
      stageMs.score += lap();
      return { descriptor, score, neighbours };
    };
    const first = scoreOf(source);
    const others = first.score > this.recheckedScore ? source.otherReadings().map(scoreOf) : [];
    const judgement = this.judgementOf(first.descriptor, this.steadied(first, others));
    stageMs.score += lap();
    const { cleaned, region, measures, pixelArcsec, beamArcsec } = source;
    return {
      status: 'scored',
      score: judgement.score,
      rarity: judgement.rarity,
      extrapolated: judgement.extrapolated,
      alert: judgement.alert && flags.length === 0,
      explanation: judgement.explanation,
      neighbours: judgement.neighbours,
      departures: judgement.departures,
      descriptor: first.descriptor,
      cleaned,
      region,
      pixelArcsec,
      beamArcsec,
      fluxJy: measures.fluxJy,
      peakJyPerBeam: measures.peakJyPerBeam,
      sizeArcsec: measures.sizeArcsec,
      snr: measures.snr,
      flags,
      resampling,
      beamFrom,
      noise,
      stageMs,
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

  /** Scores a descriptor of the model's bank. With no image, a rare one cannot be read again. */
  judge(descriptor: Float32Array): Judgement {
    const { length } = this.describer.names;
    if (descriptor.length !== length) {
      throw new RangeError(
        `This model's descriptors have ${length} entries, not ${descriptor.length}`,
      );
    }
    return this.judgementOf(descriptor, this.score(descriptor));
  }

  rarity(score: number): number {
    return rarityOf(this.model.calibration, score);
  }

  private judgementOf(descriptor: Float32Array, { score, neighbours }: LofScore): Judgement {
    const { neighbours: nearest, departures } = this.explainer.explain(descriptor, neighbours);
    const rarity = this.rarity(score);
    const extrapolated = 1 - rarity < leastSupportedShare(this.model.calibration);
    return {
      score,
      rarity,
      extrapolated,
      alert: score > this.threshold,
      explanation: this.narrator?.explain(descriptor, rarity) ?? null,
      neighbours: nearest,
      departures,
    };
  }

  /**
   * A shape that hangs on a neighbour, or on where exactly the cut fell, is not to be trusted. So a
   * rare source is read in other ways too, and leaves the top if one of them scores far lower.
   */
  private steadied(first: LofScore, others: readonly LofScore[]): LofScore {
    if (others.length === 0) return first;
    const supported = Math.min(
      first.score,
      ...others.map(({ score }) => RECHECK.tolerance * score),
    );
    return { score: Math.max(supported, this.recheckedScore), neighbours: first.neighbours };
  }

  private score(descriptor: Float32Array): LofScore {
    const { score, neighbours } = this.scorer.score(embed(this.model.space, descriptor));
    return { score: score * factorFrom(this.model.lessons, descriptor), neighbours };
  }
}
