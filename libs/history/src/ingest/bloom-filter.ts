const FIRST_CAPACITY = 2 ** 20;
// Together these make a full layer say "maybe" to one stranger in 100,000.
const BITS_PER_KEY = 24;
const PROBES = 16;
/** Keeps a layer's bit positions within 32-bit arithmetic. */
const LARGEST_CAPACITY = 2 ** 24;

/** Tells for certain that a 48-bit hash is new. It grows by layers, at 3 to 6 bytes a key. */
export class BloomFilter {
  private readonly layers: Uint8Array[] = [];
  private room = 0;

  constructor(private readonly firstCapacity = FIRST_CAPACITY) {}

  add(hash: number): void {
    if (this.room === 0) {
      this.room = Math.min(this.firstCapacity * 2 ** this.layers.length, LARGEST_CAPACITY);
      this.layers.push(new Uint8Array((this.room * BITS_PER_KEY) / 8));
    }
    this.room--;
    const layer = this.layers[this.layers.length - 1];
    everyBit(hash, layer, (byte, mask) => (layer[byte] |= mask) !== 0);
  }

  mayHave(hash: number): boolean {
    return this.layers.some((layer) =>
      everyBit(hash, layer, (byte, mask) => (layer[byte] & mask) !== 0),
    );
  }
}

function everyBit(
  hash: number,
  layer: Uint8Array,
  test: (byte: number, mask: number) => boolean,
): boolean {
  const bits = layer.length * 8;
  const stride = (Math.floor(hash / bits) % (bits - 1)) + 1;
  let bit = (hash % bits) | 0;
  for (let probe = 0; probe < PROBES; probe++) {
    if (!test(bit >>> 3, 1 << (bit & 7))) return false;
    bit = (bit + stride) % bits;
  }
  return true;
}
