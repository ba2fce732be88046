const PAGE_BYTES = 65_536;
const CACHE_LINE_BYTES = 64;
/** The word that holds the first free address. ../assembly/arena.ts moves it too. */
const TOP_WORD = 1;

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/**
 * Hands out a WebAssembly memory like a stack. Allocating may grow the memory, which empties
 * every view made before: keep addresses, and make views when they are needed.
 */
export class Arena {
  private views: Views;

  constructor(private readonly memory: WebAssembly.Memory) {
    const firstFree = Math.max(memory.buffer.byteLength, CACHE_LINE_BYTES);
    memory.grow(1);
    this.views = viewsOf(memory);
    this.views.words[TOP_WORD] = firstFree;
  }

  /** How large the memory has grown. It never shrinks. */
  get byteLength(): number {
    return this.current.bytes.length;
  }

  /** The address of space that holds whatever was last left there. */
  allocate(byteLength: number): number {
    const { words, bytes } = this.current;
    const address = words[TOP_WORD] >>> 0;
    const end = address + roundUp(byteLength, CACHE_LINE_BYTES);
    if (end > bytes.length) this.memory.grow(Math.ceil((end - bytes.length) / PAGE_BYTES));
    this.current.words[TOP_WORD] = end;
    return address;
  }

  /** The address of space in which every byte is `byte`. */
  allocateFilled(byteLength: number, byte: number): number {
    const address = this.allocate(byteLength);
    this.current.bytes.fill(byte, address, address + byteLength);
    return address;
  }

  /** The address of a copy. */
  copyIn(values: Int32Array | Float32Array | Float64Array): number {
    const address = this.allocate(values.byteLength);
    const { words, floats, doubles } = this.current;
    const target =
      values instanceof Float32Array ? floats : values instanceof Float64Array ? doubles : words;
    target.set(values, address / values.BYTES_PER_ELEMENT);
    return address;
  }

  /** Runs `work`, then takes back all that it allocated. */
  scoped<Result>(work: () => Result): Result {
    const top = this.current.words[TOP_WORD];
    try {
      return work();
    } finally {
      this.current.words[TOP_WORD] = top;
    }
  }

  view<View>(
    type: new (buffer: ArrayBuffer, byteOffset: number, length: number) => View,
    address: number,
    length: number,
  ): View {
    return new type(this.current.buffer, address, length);
  }

  /** An entry of a list, or a field of a record, that a kernel has made. */
  wordAt(address: number, index: number): number {
    return this.current.words[(address >>> 2) + index];
  }

  doubleAt(address: number, index: number): number {
    return this.current.doubles[(address >>> 3) + index];
  }

  private get current(): Views {
    return this.views.bytes.length > 0 ? this.views : (this.views = viewsOf(this.memory));
  }
}

interface Views {
  readonly buffer: ArrayBuffer;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly floats: Float32Array;
  readonly doubles: Float64Array;
}

const viewsOf = ({ buffer }: WebAssembly.Memory): Views => ({
  buffer,
  bytes: new Uint8Array(buffer),
  words: new Int32Array(buffer),
  floats: new Float32Array(buffer),
  doubles: new Float64Array(buffer),
});
