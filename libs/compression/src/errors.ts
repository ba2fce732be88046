export class DecompressionError extends Error {
  constructor(
    readonly kind: 'corrupt' | 'too-large',
    message: string,
  ) {
    super(message);
  }
}

export const damaged = (): DecompressionError =>
  new DecompressionError('corrupt', 'the compressed data is damaged');

export const tooLarge = (maxBytes: number): DecompressionError =>
  new DecompressionError('too-large', `it decompresses to over ${maxBytes} bytes`);
