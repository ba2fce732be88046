import type { SourceDetail, SourceRow } from '#history/shapes';
import { Cache } from '../api/cache.js';
import { getSource } from '../api/client.js';
import { useResource, type Resource } from '../api/use-resource.js';
import { usePicture } from '../cutout/use-picture.js';
import { learnLabels } from '../review/reviews.js';

const MOST_CACHED_SOURCES = 100;

const cache = new Cache<SourceDetail>(MOST_CACHED_SOURCES);

/** A source seen before shows at once, and is still asked for in case its label has changed. */
export function useSource(observationId: string): Resource<SourceDetail> {
  const resource = useResource(observationId, async (signal) =>
    cache.keep(
      observationId,
      await learnLabels(getSource(observationId, signal), (source) => [
        source,
        ...source.otherObservations,
      ]),
    ),
  );
  return { ...resource, value: resource.value ?? cache.get(observationId) };
}

/** Draws nothing, but loads a source so that the step to it needs no wait. */
export function Preload({ observationId }: SourceRow): null {
  useSource(observationId);
  usePicture(observationId, 'cleaned');
  usePicture(observationId, 'original');
  return null;
}
