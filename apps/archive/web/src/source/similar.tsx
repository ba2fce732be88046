import type { VNode } from 'preact';
import { getSimilar } from '../api/client.js';
import { useResource } from '../api/use-resource.js';
import { formatValue } from '../format/numbers.js';
import { SourceCard } from '../gallery/source-card.js';
import { learnLabels } from '../review/reviews.js';
import { Loaded } from '../ui/notice.js';

interface Props {
  observationId: string;
  limit: number;
  /** False keeps to sources that did not alert. */
  alert?: boolean;
}

/** The search reads the whole history, so it waits to see whether the reviewer stays. */
const STEP_PAST_MS = 300;

export function Similar({ observationId, ...query }: Props): VNode {
  const similar = useResource(
    observationId,
    (signal) => learnLabels(getSimilar(observationId, query, signal)),
    { delayMs: STEP_PAST_MS },
  );
  return (
    <Loaded what="similar sources" resource={similar}>
      {({ items }) =>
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
