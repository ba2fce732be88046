import type { PictureJson, PictureKind } from '../../../src/page/picture.types.js';
import { Cache } from '../api/cache.js';
import { request } from '../api/request.js';
import { useResource, type Resource } from '../api/use-resource.js';
import { decodePicture, type Picture } from './picture.js';

const MOST_CACHED_BYTES = 64 * 2 ** 20;

const cache = new Cache<Picture>(MOST_CACHED_BYTES, ({ pixels }) => pixels.byteLength);

export function usePicture(
  observationId: string,
  kind: PictureKind,
  delayMs = 0,
): Resource<Picture> {
  const path = `page/pictures/${observationId}/${kind}`;
  const load = async (signal: AbortSignal): Promise<Picture> =>
    cache.keep(
      path,
      cache.get(path) ?? decodePicture(await request<PictureJson>(path, { signal })),
    );
  const resource = useResource(path, load, { delayMs });
  return { ...resource, value: resource.value ?? cache.get(path) };
}
