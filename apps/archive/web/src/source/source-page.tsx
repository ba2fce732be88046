import type { VNode } from 'preact';
import type { SourceRow } from '#history/shapes';
import { isNotFound } from '../api/request.js';
import { formatCount } from '../format/numbers.js';
import { Badges } from '../gallery/source-card.js';
import { LabelBadge } from '../review/label-badge.js';
import { ReviewBar } from '../review/review-bar.js';
import { go, linkTo, sourceLink } from '../routing/route.js';
import { Loaded, Notice } from '../ui/notice.js';
import { Scroller } from '../ui/scroller.js';
import { useKeys } from '../ui/use-keys.js';
import { useTitle } from '../ui/use-title.js';
import { StoredDetails } from './stored-details.js';
import { Preload, useSource } from './use-source.js';
import { useWalk, type Walk } from './use-walk.js';

/** Steps replace one another in the browser's history, so that Back leads to the gallery. */
const stepTo = (source?: Pick<SourceRow, 'observationId'>): void =>
  source && go(sourceLink(source.observationId), 'same');

function Stepper({ rank, total, previous, next }: Walk): VNode | null {
  const back = (): void => stepTo(previous);
  const forward = (): void => stepTo(next);
  useKeys({ k: back, ArrowLeft: back, j: forward, ArrowRight: forward });
  if (rank === undefined || total === undefined) return null;
  return (
    <nav class="stepper" aria-label="Place in the list">
      <span class="muted">{`${formatCount(rank)} of ${formatCount(total)}`}</span>
      <button aria-label="Previous source" disabled={!previous} onClick={back}>
        ←
      </button>
      <button aria-label="Next source" disabled={!next} onClick={forward}>
        →
      </button>
    </nav>
  );
}

export function SourcePage({ observationId }: { observationId: string }): VNode {
  const walk = useWalk(observationId);
  const detail = useSource(observationId);
  const source = detail.value;
  const gallery = linkTo({ page: 'gallery' });
  useTitle(source?.id ?? 'Source');
  useKeys({ Escape: () => go(gallery) });

  return (
    <main class="source-page">
      <header class="toolbar">
        <a class="button" href={gallery} aria-keyshortcuts="Escape">
          ← Gallery
        </a>
        <h1 aria-live="polite">
          <bdi>{source?.id}</bdi>
        </h1>
        {source && <Badges {...source} />}
        <LabelBadge observationId={observationId} />
        <Stepper {...walk} />
      </header>
      <Scroller showing={observationId}>
        {isNotFound(detail.error) ? (
          <Notice title="This history has no such source">
            <p>The link may be cut short, or belong to another monitor.</p>
          </Notice>
        ) : (
          <Loaded what="this source" resource={detail}>
            {(source) => <StoredDetails source={source} />}
          </Loaded>
        )}
      </Scroller>
      {source && walk.next && <Preload {...walk.next} />}
      <ReviewBar
        subject={source}
        onLabelled={() => stepTo(walk.next)}
        onUndone={(observationId) => stepTo({ observationId })}
      />
    </main>
  );
}
