// One block of deflate (RFC 1951), for bytes that are noise or runs. zlib reads it back. Its own
// writer saves about 80 bytes, but takes a seventh of a scorer's time.
import { list, record, zeros } from '../../wasm/assembly/arena';
import { canonicalCodes, codeLengths } from './huffman';

const SYMBOL_COUNT = 286;
const END_OF_BLOCK: u16 = 256;
/** Two of the lengths that need no extra bits, and their symbols. */
const SHORT_RUN = 8;
const SHORT_RUN_SYMBOL: u16 = 262;
const LONG_RUN = 258;
const LONG_RUN_SYMBOL: u16 = 285;
const LONGEST_HEADER_BYTES = 200;

@unmanaged
class Bits {
  end: usize;
  pending: u64;
  pendingCount: u64;

  @inline put(value: u64, count: u64): void {
    const pending = this.pending | (value << this.pendingCount);
    const total = this.pendingCount + count;
    store<u64>(this.end, pending);
    this.end += <usize>(total >> 3);
    this.pending = pending >> (total & ~7);
    this.pendingCount = total & 7;
  }
}

/** Both the input and the result are a number of bytes as a word, and then the bytes. */
export function deflate(input: usize): usize {
  const length = load<i32>(input);
  const symbols = list<u16>(length + 1);
  const symbolsLength = findRuns(input + 4, length, symbols);
  const counts = zeros<i32>(SYMBOL_COUNT);
  for (let at = 0; at < symbolsLength; at++) counts[symbols[at]]++;
  const lengths = codeLengths(counts, SYMBOL_COUNT);
  const codes = canonicalCodes(lengths, SYMBOL_COUNT);

  const output = changetype<usize>(list<u8>(4 + LONGEST_HEADER_BYTES + 2 * symbolsLength));
  const bits = record<Bits>();
  bits.end = output + 4;
  bits.pending = bits.pendingCount = 0;
  writeHeader(lengths, bits);
  // A run's only distance, one byte back, follows it as a zero bit.
  lengths[SHORT_RUN_SYMBOL]++;
  lengths[LONG_RUN_SYMBOL]++;
  writeSymbols(symbols, symbolsLength, codes, lengths, bits);
  bits.put(0, 7);
  store<usize>(output, bits.end - output - 4);
  return output;
}

/** Gives the number of symbols. There must be a byte. A run is looked for at every eighth. */
function findRuns(bytes: usize, length: i32, symbols: StaticArray<u16>): i32 {
  const end = bytes + length;
  let at = bytes;
  let count = 0;
  symbols[count++] = load<u8>(at++);
  while (at + SHORT_RUN <= end) {
    if (load<u64>(at) !== load<u64>(at - 1)) {
      v128.store(changetype<usize>(symbols) + 2 * count, v128.load8x8_u(at));
      count += SHORT_RUN;
      at += SHORT_RUN;
      continue;
    }
    let run = SHORT_RUN;
    while (at + run < end && load<u8>(at + run) === load<u8>(at)) run++;
    for (; run >= LONG_RUN; run -= LONG_RUN, at += LONG_RUN) symbols[count++] = LONG_RUN_SYMBOL;
    for (; run >= SHORT_RUN; run -= SHORT_RUN, at += SHORT_RUN) symbols[count++] = SHORT_RUN_SYMBOL;
  }
  while (at < end) symbols[count++] = load<u8>(at++);
  symbols[count++] = END_OF_BLOCK;
  return count;
}

/** The lengths have a code of their own. Here 0 takes one bit, and 1 to 16 take five. */
function writeHeader(lengths: StaticArray<u8>, bits: Bits): void {
  const lengthsOfLengths = zeros<u8>(17);
  for (let length = 0; length <= 16; length++) lengthsOfLengths[length] = length === 0 ? 1 : 5;
  const codes = canonicalCodes(lengthsOfLengths, 17);

  bits.put(0b101, 3); // the last block, with its own codes
  bits.put(SYMBOL_COUNT - 257, 5);
  bits.put(0, 5); // one distance
  bits.put(15, 4); // all 19 lengths of lengths follow
  bits.put(lengthsOfLengths[16], 3);
  bits.put(0, 6); // 17 and 18 are not used
  // The format's order for the rest is not 0 to 15, but it starts with 0 and the others are equal.
  for (let length = 0; length < 16; length++) bits.put(lengthsOfLengths[length], 3);
  for (let symbol = 0; symbol <= SYMBOL_COUNT; symbol++) {
    const length = symbol < SYMBOL_COUNT ? lengths[symbol] : 1; // the distance's comes last
    bits.put(codes[length], lengthsOfLengths[length]);
  }
}

/** Three at a time, which is as many as are sure to fit beside the pending bits. */
function writeSymbols(
  symbols: StaticArray<u16>,
  count: i32,
  codes: StaticArray<u16>,
  lengths: StaticArray<u8>,
  bits: Bits,
): void {
  let at = 0;
  for (; at + 3 <= count; at += 3) {
    const first = symbols[at];
    const second = symbols[at + 1];
    const third = symbols[at + 2];
    const lastTwo = (<u64>codes[second]) | ((<u64>codes[third]) << lengths[second]);
    const length = <u64>lengths[first] + lengths[second] + lengths[third];
    bits.put(codes[first] | (lastTwo << lengths[first]), length);
  }
  for (; at < count; at++) bits.put(codes[symbols[at]], lengths[symbols[at]]);
}
