import { DecompressionError } from './errors.js';

/** Decodes into a buffer of fixed size, so no window size in the data decides an allocation. */
export async function unzstd(bytes: Buffer, maxBytes: number): Promise<Buffer> {
  const { ZSTDDecoder } = await import('zstddec');
  const decoder = new ZSTDDecoder();
  await decoder.init();
  const result = decoder.decode(bytes, maxBytes);
  // The decoder reports every failure as an empty result.
  if (result.length === 0) {
    const why = `the compressed data is damaged, or decompresses to over ${maxBytes} bytes`;
    throw new DecompressionError('corrupt', why);
  }
  return Buffer.from(result.buffer, result.byteOffset, result.length);
}
