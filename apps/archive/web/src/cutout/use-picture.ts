import type { PictureJson } from '#archive/page';
import { Cache } from '../api/cache.js';
import { request } from '../api/request.js';
import { useResource, type Resource } from '../api/use-resource.js';
import { decodePicture, type Picture } from './picture.js';

/**
 * `original` is the most that the history has of the image, and `thumbnail` the least that shows
 * the source. Each falls back on `cleaned`.
 */
export type PictureName = 'original' | 'thumbnail' | 'cleaned';

const MOST_CACHED_BYTES = 64 * 2 ** 20;

const cache = new Cache<Picture>(MOST_CACHED_BYTES, ({ pixels }) => pixels.byteLength);

const pathOf = (observationId: string, name: PictureName): string =>
  `page/pictures/${observationId}/${name}`;

export async function loadPicture(
  observationId: string,
  name: PictureName,
  signal: AbortSignal,
): Promise<Picture> {
  const path = pathOf(observationId, name);
  return cache.keep(
    path,
    cache.get(path) ?? decodePicture(await request<PictureJson>(path, { signal })),
  );
}

export function usePicture(
  observationId: string,
  name: PictureName,
  delayMs = 0,
): Resource<Picture> {
  const path = pathOf(observationId, name);
  const resource = useResource(path, (signal) => loadPicture(observationId, name, signal), {
    delayMs,
  });
  return { ...resource, value: resource.value ?? cache.get(path) };
}
