export type ImageErrorKind = 'not-an-image' | 'truncated' | 'unsupported' | 'too-large' | 'corrupt';

/** The bytes cannot be read as an image. The message names the cause; callers add the file. */
export class ImageError extends Error {
  override readonly name = 'ImageError';

  constructor(
    readonly kind: ImageErrorKind,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
