import type { ByteSource } from '../byte-source.js';
import { readWcs } from '../sky/read-wcs.js';
import type { ImageChoice, StoredImage } from '../stored-image.js';
import { readBeam } from './beam.js';
import { findImageHdu } from './find-image.js';
import { readLayout } from './layout.js';
import { readObservationDate } from './observation-date.js';
import { plainPixels } from './plain-pixels.js';
import { readSourceCards } from './source-cards.js';
import { tiledPixels } from './tiles/tiled-pixels.js';

export function openFits(source: ByteSource, choice: ImageChoice): StoredImage {
  const hdu = findImageHdu(source, choice.hdu);
  const { header } = hdu;
  const layout = readLayout(hdu, choice.plane);
  const isTiled = hdu.kind === 'tiled image';
  const readRegion = (isTiled ? tiledPixels : plainPixels)(source, hdu, layout);
  const { wcs, wcsProblem, pixelArcsec } = readWcs(header, layout.imageAxes);
  const { noise, target, earlierTargets } = readSourceCards(header);
  return {
    format: 'fits',
    width: layout.width,
    height: layout.height,
    readRegion,
    wcs,
    wcsProblem,
    pixelArcsec,
    beam: readBeam(source, hdu, layout),
    noise,
    target,
    earlierTargets,
    observedAt: readObservationDate(header),
    fits: {
      header,
      hdu: hdu.index,
      imageAxes: layout.imageAxes,
      planes: layout.planes,
      bitpix: header.number(isTiled ? 'ZBITPIX' : 'BITPIX'),
      compression: isTiled ? header.text('ZCMPTYPE') : undefined,
    },
  };
}
