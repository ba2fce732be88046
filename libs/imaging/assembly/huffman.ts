import { list, zeros } from '../../wasm/assembly/arena';

const LONGEST_CODE_BITS = 15;
/** A code of 16 bits needs a symbol under 1/2584 of all (a Fibonacci number), so none is left that rare. */
const RAREST_SHARE_BITS = 11;

/** The length of each symbol's code, or 0 if it never occurs. Two to 500 symbols must occur. */
export function codeLengths(counts: StaticArray<i32>, symbolCount: i32): StaticArray<u8> {
  let total = 0;
  for (let symbol = 0; symbol < symbolCount; symbol++) total += counts[symbol];
  const symbols = list<i32>(symbolCount);
  const weights = list<i32>(2 * symbolCount);
  let leafCount = 0;
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    if (counts[symbol] === 0) continue;
    const weight = max(counts[symbol], (total >> RAREST_SHARE_BITS) + 1);
    let at = leafCount++;
    for (; at > 0 && weights[at - 1] > weight; at--) {
      weights[at] = weights[at - 1];
      symbols[at] = symbols[at - 1];
    }
    weights[at] = weight;
    symbols[at] = symbol;
  }
  const depths = leafDepths(weights, leafCount);
  const lengths = zeros<u8>(symbolCount);
  for (let leaf = 0; leaf < leafCount; leaf++) lengths[symbols[leaf]] = depths[leaf];
  return lengths;
}

/** The leaves' weights rise. So do those of the forks, which are added after them. */
function leafDepths(weights: StaticArray<i32>, leafCount: i32): StaticArray<u8> {
  const root = 2 * leafCount - 2;
  const parents = list<i32>(root);
  for (let made = leafCount, leaf = 0, fork = leafCount; made <= root; made++) {
    weights[made] = 0;
    for (let child = 0; child < 2; child++) {
      const isLeafLightest = leaf < leafCount && (fork === made || weights[leaf] <= weights[fork]);
      const lightest = isLeafLightest ? leaf++ : fork++;
      weights[made] += weights[lightest];
      parents[lightest] = made;
    }
  }
  const depths = zeros<u8>(root + 1);
  for (let node = root - 1; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  return depths;
}

/** Deflate's code for each symbol, with the bit that is sent first lowest. */
export function canonicalCodes(lengths: StaticArray<u8>, symbolCount: i32): StaticArray<u16> {
  const next = zeros<i32>(LONGEST_CODE_BITS + 2);
  for (let symbol = 0; symbol < symbolCount; symbol++) next[lengths[symbol] + 1]++;
  next[1] = 0;
  for (let bits = 2; bits <= LONGEST_CODE_BITS; bits++)
    next[bits] = 2 * (next[bits - 1] + next[bits]);
  const codes = zeros<u16>(symbolCount);
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    let reversed = 0;
    for (let left: i32 = lengths[symbol], code = next[left]++; left > 0; left--, code >>= 1)
      reversed = (reversed << 1) | (code & 1);
    codes[symbol] = <u16>reversed;
  }
  return codes;
}
