import type { VNode } from 'preact';
import type { SimilarRow } from '#history/shapes';
import { getSimilar } from '../api/client.js';
import { useResource, type Resource } from '../api/use-resource.js';
import { formatValue } from '../format/numbers.js';
import { SourceCard } from '../gallery/source-card.js';
import { learnLabels } from '../review/reviews.js';
import { Loaded } from '../ui/notice.js';

/** The search reads the whole history, so it waits to see whether the reviewer stays. */
const STEP_PAST_MS = 300;

export const ORDINARY_COUNT = 6;

export function useSimilar(
  observationId: string,
  query: { limit: number; ordinary?: true },
): Resource<SimilarRow[]> {
  const load = async (signal: AbortSignal): Promise<SimilarRow[]> =>
    (await learnLabels(getSimilar(observationId, query, signal), ({ items }) => items)).items;
  return useResource(observationId, load, { delayMs: STEP_PAST_MS });
}

export function SimilarCards({ sources }: { sources: Resource<SimilarRow[]> }): VNode {
  return (
    <Loaded what="similar sources" resource={sources}>
      {(items) =>
        items.length === 0 ? (
          <p class="muted">The history holds none to compare with yet.</p>
        ) : (
          <ul class="cards">
            {items.map((source) => (
              <li key={source.observationId}>
                <SourceCard source={source} remark={`d ${formatValue(source.distance)}`} />
              </li>
            ))}
          </ul>
        )
      }
    </Loaded>
  );
}
