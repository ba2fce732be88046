const GOLDEN_RATIO = 0x9e3779b9;

/** Spreads every bit of a word over the others, so that seeds 1 and 2 share nothing. */
function avalanche(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

const rotateLeft = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** Seeded random numbers (xoshiro128**): the same sequence on every platform and in every release. */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(seed: number) {
    if (!Number.isSafeInteger(seed)) throw new RangeError(`A seed is a whole number, not ${seed}`);
    const high = avalanche(Math.floor(seed / 2 ** 32));
    for (let word = 0; word < this.state.length; word++) {
      this.state[word] = avalanche(avalanche((seed | 0) + (word + 1) * GOLDEN_RATIO) ^ high);
    }
  }

  /** Uniform from 0 up to, but not including, 1. */
  next(): number {
    const { state } = this;
    const result = Math.imul(rotateLeft(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotateLeft(state[3], 11);
    return (result >>> 0) / 2 ** 32;
  }

  uniform(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  /** A whole number from 0 up to, but not including, `count`. */
  integer(count: number): number {
    return Math.floor(this.next() * count);
  }

  normal(mean = 0, spread = 1): number {
    const radius = Math.sqrt(-2 * Math.log(1 - this.next()));
    return mean + spread * radius * Math.cos(2 * Math.PI * this.next());
  }

  pick<T>(items: readonly T[]): T {
    return items[this.integer(items.length)];
  }

  /** A copy in random order. Its first n items are a sample without replacement. */
  shuffled<T>(items: readonly T[]): T[] {
    const copy = [...items];
    for (let last = copy.length - 1; last > 0; last--) {
      const other = this.integer(last + 1);
      [copy[last], copy[other]] = [copy[other], copy[last]];
    }
    return copy;
  }

  /** An independent generator: however much it is used, this one's sequence stays the same. */
  fork(): Random {
    return new Random(this.integer(2 ** 32));
  }
}
