import type { PictureJson, PictureKind } from '../../../src/page/picture.types.js';
import { request } from '../api/request.js';
import { useResource, type Resource } from '../api/use-resource.js';
import { decodePicture, type Picture } from './picture.js';

const MOST_CACHED_BYTES = 64 * 2 ** 20;

/** A Map keeps the order of insertion, so its first entry is the oldest. */
const cache = new Map<string, Picture>();
let cachedBytes = 0;

function remember(path: string, picture: Picture): void {
  if (cache.has(path)) return;
  cache.set(path, picture);
  cachedBytes += picture.pixels.byteLength;
  for (const [oldestPath, oldest] of cache) {
    if (cachedBytes <= MOST_CACHED_BYTES) return;
    cache.delete(oldestPath);
    cachedBytes -= oldest.pixels.byteLength;
  }
}

async function loadPicture(path: string, signal: AbortSignal): Promise<Picture> {
  const picture = cache.get(path) ?? decodePicture(await request<PictureJson>(path, { signal }));
  remember(path, picture);
  return picture;
}

/** Leaving the screen cancels the request, so fast scrolling queues nothing. */
export function usePicture(observationId: string, kind: PictureKind): Resource<Picture> {
  const path = `page/pictures/${observationId}/${kind}`;
  const resource = useResource(path, (signal) => loadPicture(path, signal));
  return { ...resource, value: resource.value ?? cache.get(path) };
}
