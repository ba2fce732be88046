import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Overview } from '#history/shapes';
import { getRejects } from '../api/client.js';
import { useResource } from '../api/use-resource.js';
import { formatCount } from '../format/numbers.js';
import { formatTime } from '../format/time.js';
import { Loaded, Notice } from '../ui/notice.js';

type Cause = Overview['rejects'][number];

const EXAMPLES = 5;

function Examples({ cause, count }: Cause): VNode {
  const rejects = useResource(`${cause} ${count}`, (signal) =>
    getRejects({ cause, limit: EXAMPLES }, signal),
  );
  return (
    <Loaded what="the rejects" resource={rejects}>
      {({ items }) => (
        <ul>
          {items.map(({ rejectId, id, reason, rejectedAt }) => (
            <li key={rejectId}>
              <span class="muted">{formatTime(rejectedAt)}</span> <bdi>{id}</bdi>
              <p>{reason}</p>
            </li>
          ))}
        </ul>
      )}
    </Loaded>
  );
}

function CauseRow({ most, ...cause }: Cause & { most: number }): VNode {
  const [open, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <span>{cause.cause}</span>
        <span class="meter">
          <i style={{ width: `${(100 * cause.count) / most}%` }} />
        </span>
        <span class="number">{formatCount(cause.count)}</span>
      </summary>
      {open && <Examples {...cause} />}
    </details>
  );
}

export function Rejects({ rejects }: Pick<Overview, 'rejects'>): VNode {
  if (rejects.length === 0) return <Notice title="Nothing was rejected" />;
  const most = Math.max(...rejects.map(({ count }) => count));
  return (
    <div class="causes">
      {rejects.map((cause) => (
        <CauseRow key={cause.cause} most={most} {...cause} />
      ))}
    </div>
  );
}
