const PAGE_BYTES = 65_536;
const CACHE_LINE_BYTES = 64;

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/**
 * Hands out a WebAssembly memory like a stack. Allocating may grow the memory, which empties
 * every view made before: keep addresses, and make views when they are needed.
 */
export class Arena {
  private buffer: ArrayBuffer;
  private bytes: Uint8Array;
  private top: number;

  constructor(private readonly memory: WebAssembly.Memory) {
    this.buffer = memory.buffer;
    this.bytes = new Uint8Array(this.buffer);
    this.top = this.buffer.byteLength;
  }

  /** The address of space that holds whatever was last left there. */
  allocate(byteLength: number): number {
    const address = this.top;
    const end = address + roundUp(byteLength, CACHE_LINE_BYTES);
    if (end > this.bytes.length) this.growTo(end);
    this.top = end;
    return address;
  }

  /** The address of space in which every byte is `byte`. */
  allocateFilled(byteLength: number, byte: number): number {
    const address = this.allocate(byteLength);
    this.bytes.fill(byte, address, address + byteLength);
    return address;
  }

  /** The address of a copy. */
  copyIn({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.allocate(byteLength);
    this.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  }

  /** Runs `work`, then takes back all that it allocated. */
  scoped<Result>(work: () => Result): Result {
    const { top } = this;
    try {
      return work();
    } finally {
      this.top = top;
    }
  }

  view<View>(
    type: new (buffer: ArrayBuffer, byteOffset: number, length: number) => View,
    address: number,
    length: number,
  ): View {
    return new type(this.buffer, address, length);
  }

  private growTo(byteLength: number): void {
    this.memory.grow(Math.ceil((byteLength - this.bytes.length) / PAGE_BYTES));
    this.buffer = this.memory.buffer;
    this.bytes = new Uint8Array(this.buffer);
  }
}
