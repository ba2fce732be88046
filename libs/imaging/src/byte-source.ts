/** Random access to bytes, so that one reader serves both a message and a mosaic on disk. */
export interface ByteSource {
  readonly size: number;
  /** Returns fewer bytes where the source ends early. The result must not be changed. */
  read(offset: number, length: number): Buffer;
  /** Copies bytes that the source is known to hold to `start` in the target. */
  readInto(target: Buffer, start: number, offset: number, length: number): void;
}

export function memorySource(bytes: Uint8Array): ByteSource {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return {
    size: buffer.length,
    read: (offset, length) => buffer.subarray(offset, offset + length),
    readInto: (target, start, offset, length) =>
      void buffer.copy(target, start, offset, offset + length),
  };
}
