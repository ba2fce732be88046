import type { StoredSample } from '../model/samples.js';

/** Descriptors that agree to this many parts of 1 come from the same image. */
const PRECISION = 1e5;

/** The first of each set of copies. An image sent under many ids must not become ordinary by that. */
export function distinct<Sample extends StoredSample>(samples: readonly Sample[]): Sample[] {
  const seen = new Set<number>();
  return samples.filter(({ descriptor }) => {
    const key = fingerprint(descriptor);
    return !seen.has(key) && seen.add(key);
  });
}

/** Two multiplicative hashes in 53 bits. A chance collision would only cost one source. */
function fingerprint(descriptor: Float32Array): number {
  let [low, high] = [1, 1];
  for (let i = 0; i < descriptor.length; i++) {
    const rounded = Math.round(descriptor[i] * PRECISION);
    low = Math.imul(low ^ rounded, 0x01000193);
    high = Math.imul(high + rounded, 0x9e3779b1);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
