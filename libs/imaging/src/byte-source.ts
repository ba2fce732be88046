/** Random access to bytes, so that one reader serves both a message and a mosaic on disk. */
export interface ByteSource {
  readonly size: number;
  /** Returns fewer bytes where the source ends early. The result must not be changed. */
  read(offset: number, length: number): Buffer;
}

export function memorySource(bytes: Uint8Array): ByteSource {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return {
    size: buffer.length,
    read: (offset, length) => buffer.subarray(offset, offset + length),
  };
}
