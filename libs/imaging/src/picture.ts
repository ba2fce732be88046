import type { ByteSource } from './byte-source.js';
import { ImageError } from './image-error.js';
import { checkImageSize, MAX_IMAGE_BYTES, tooManyBytes } from './limits.js';
import type { Raster } from './raster.js';
import { crop } from './region.js';
import type { StoredImage } from './stored-image.js';

type PictureFormat = 'png' | 'jpeg';

/** Rec. 601 luma, in thousandths so that equal channels give exactly their own value. */
const LUMA = { red: 299, green: 587, blue: 114 };

export async function openPicture(source: ByteSource, format: PictureFormat): Promise<StoredImage> {
  if (source.size > MAX_IMAGE_BYTES) throw tooManyBytes(source.size);
  const raster = await decode(source.read(0, source.size), format);
  return {
    format,
    width: raster.width,
    height: raster.height,
    readRegion: (region) => crop(raster, region).pixels,
    wcsProblem: `${format.toUpperCase()} carries no coordinates`,
  };
}

async function decode(bytes: Buffer, format: PictureFormat): Promise<Raster> {
  const { default: sharp } = await import('sharp');
  try {
    // Pixels are measurements, so no colour profile may bend them.
    const picture = sharp(bytes, { ignoreIcc: true, limitInputPixels: false });
    const { width, height, depth, channels } = await picture.metadata();
    checkImageSize(width, height);
    const isDeep = depth === 'ushort';
    const [grey, colour] = isDeep ? ['grey16', 'rgb16'] : ['b-w', 'srgb'];
    const { data, info } = await picture
      .toColourspace(channels === 1 ? grey : colour)
      .raw({ depth: isDeep ? 'ushort' : 'uchar' })
      .toBuffer({ resolveWithObject: true });
    const samples = isDeep ? new Uint16Array(data.buffer, data.byteOffset, data.length / 2) : data;
    return { width, height, pixels: toGrey(samples, info.channels) };
  } catch (error) {
    throw error instanceof ImageError ? error : decodingError(error as Error, format);
  }
}

/** Fully transparent pixels are blank. */
function toGrey(samples: Uint8Array | Uint16Array, channels: number): Float32Array {
  if (channels === 1) return new Float32Array(samples);
  const pixels = new Float32Array(samples.length / channels);
  for (let i = 0, at = 0; i < pixels.length; i++, at += channels) {
    const luma =
      LUMA.red * samples[at] + LUMA.green * samples[at + 1] + LUMA.blue * samples[at + 2];
    pixels[i] = channels === 4 && samples[at + 3] === 0 ? NaN : luma / 1000;
  }
  return pixels;
}

function decodingError(cause: Error, format: PictureFormat): ImageError {
  const detail = cause.message.split('\n', 1)[0].replace(/[:\s]+$/, '');
  const message = `the ${format.toUpperCase()} is damaged or cut short (${detail})`;
  return new ImageError('corrupt', message, { cause });
}

/**
 * An 8-bit grey PNG, linear from the lowest pixel to the highest, with blanks black. Rows keep
 * their order unless `northUp` puts the first at the bottom, as viewers show FITS.
 */
export async function encodePng(raster: Raster, { northUp = false } = {}): Promise<Buffer> {
  const { default: sharp } = await import('sharp');
  const { width, height, pixels } = raster;
  const low = pixels.reduce((least, value) => (value < least ? value : least), Infinity);
  const high = pixels.reduce((most, value) => (value > most ? value : most), -Infinity);
  const levels = new Uint8ClampedArray(pixels.map((value) => (255 * (value - low)) / (high - low)));
  return sharp(levels, { raw: { width, height, channels: 1 } })
    .flip(northUp)
    .toColourspace('b-w')
    .png()
    .toBuffer();
}
