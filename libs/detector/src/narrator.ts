import { NeighbourSearch } from '#lof';
import type { Explanation } from './assessment.js';
import { isResolved } from './description/resolved.js';
import { featureNames } from './description/source-describer.js';
import type { Model } from './model/model.js';
import { whitened, type Space } from './space/space.js';
import { mean, rowsOf, stack } from './statistics.js';

/** How one feature goes with length among ordinary sources. */
interface Trend {
  readonly column: number;
  readonly offset: number;
  readonly slope: number;
  readonly spread: number;
}

const LENGTH = 'length (log)';
const WIDTH = 'width (log)';
/** What it means for a feature to be high, in words that follow "with". */
const PHRASES: Record<string, string> = {
  'reach of the shorter wing (log)': 'emission on both sides of its axis',
  'C-shaped bend': 'a bend like a C',
  'S-shaped twist': 'a twist like an S',
  'thickness (log)': 'broad, diffuse emission',
  'hollows at 3% of the peak (log)': 'hollows or deep bays',
  'raggedness at 40% of the peak (log)': 'thin or patchy bright parts',
};
const NOTABLE = { spreads: 1.8, timesWider: 1.5, timesLonger: 3 };
const MAX_PHRASES = 2;
/** A source more common than this is not likened to any odd kind. */
const LIKENED_RARITY = 0.8;
const VOTERS = 21;

/** Says in a sentence how a source differs from ordinary ones, and which odd kind it is most like. */
export class Narrator {
  private readonly trends = new Map<string, Trend>();
  private readonly lengthColumn: number;
  private readonly usualLength: number;
  private readonly kinds: string[] = [];
  private readonly examples: NeighbourSearch | undefined;

  constructor(
    private readonly model: Model,
    private readonly space: Space,
  ) {
    const names = featureNames(model.recipe);
    const columnOf = (name: string): number => model.filters.length + names.indexOf(name);
    this.lengthColumn = columnOf(LENGTH);
    const all = [model.descriptors, model.examples.decoys].flatMap(rowsOf);
    const ordinary = all.filter((descriptor) => isResolved(model, descriptor));
    const lengths = ordinary.map((descriptor) => descriptor[this.lengthColumn]);
    this.usualLength = mean(lengths);
    for (const name of [WIDTH, ...Object.keys(PHRASES)]) {
      const column = columnOf(name);
      this.trends.set(name, {
        column,
        ...fitLine(
          lengths,
          ordinary.map((descriptor) => descriptor[column]),
        ),
      });
    }
    const places = Object.entries(model.examples.anomalies).flatMap(([kind, descriptors]) => {
      this.kinds.push(...Array<string>(descriptors.rows).fill(kind));
      return rowsOf(descriptors).map((descriptor) => whitened(space, descriptor));
    });
    this.examples = places.length > 0 ? new NeighbourSearch(stack(places), 'euclidean') : undefined;
  }

  explain(descriptor: Float32Array, rarity: number): Explanation {
    if (!isResolved(this.model, descriptor))
      return {
        sentence: 'Unresolved, or nearly so: no shape shows at this resolution.',
        resembles: null,
      };
    return {
      sentence: this.sentenceOn(descriptor, rarity),
      resembles: rarity > LIKENED_RARITY ? this.kindOf(descriptor) : null,
    };
  }

  private sentenceOn(descriptor: Float32Array, rarity: number): string {
    const length = descriptor[this.lengthColumn];
    const excessOf = (name: string): { amount: number; spreads: number } => {
      const { column, offset, slope, spread } = this.trends.get(name)!;
      const amount = descriptor[column] - offset - slope * length;
      return { amount, spreads: amount / spread };
    };
    const traits = Object.keys(PHRASES)
      .map((name) => ({ phrase: PHRASES[name], spreads: excessOf(name).spreads }))
      .filter(({ spreads }) => spreads > NOTABLE.spreads)
      .sort((a, b) => b.spreads - a.spreads)
      .slice(0, MAX_PHRASES)
      .map(({ phrase }) => phrase);
    // The feature is half the logarithm of the length.
    const [timesWider, timesLonger] = [
      Math.exp(excessOf(WIDTH).amount),
      Math.exp(2 * (length - this.usualLength)),
    ];
    const size =
      timesWider >= NOTABLE.timesWider
        ? `${rounded(timesWider)} times wider than sources of its length`
        : timesLonger >= NOTABLE.timesLonger
          ? `${rounded(timesLonger)} times longer than most resolved sources`
          : 'Of usual width for its length';
    if (traits.length > 0) return `${size}, with ${traits.join(', and ')}.`;
    return `${size}, with ${rarity > 0.95 ? 'an uncommon mix of features' : 'nothing else that stands out'}.`;
  }

  /** The nearest painted examples vote, and a nearer one has more votes. A kind needs over half. */
  private kindOf(descriptor: Float32Array): string | null {
    const voters = this.examples?.nearest(whitened(this.space, descriptor), VOTERS) ?? [];
    const allVotes = (voters.length * (voters.length + 1)) / 2;
    const votes = new Map<string, number>();
    for (const [rank, { index }] of voters.entries()) {
      const kind = this.kinds[index];
      const count = (votes.get(kind) ?? 0) + voters.length - rank;
      if (2 * count > allVotes) return kind;
      votes.set(kind, count);
    }
    return null;
  }
}

const rounded = (times: number): string => times.toFixed(times < 10 ? 1 : 0);

function fitLine(xs: readonly number[], ys: readonly number[]): Omit<Trend, 'column'> {
  const [meanX, meanY] = [mean(xs), mean(ys)];
  const slope =
    mean(xs.map((x, i) => (x - meanX) * (ys[i] - meanY))) / mean(xs.map((x) => (x - meanX) ** 2)) ||
    0;
  const offset = meanY - slope * meanX;
  return {
    offset,
    slope,
    spread: Math.sqrt(mean(xs.map((x, i) => (ys[i] - offset - slope * x) ** 2))),
  };
}
