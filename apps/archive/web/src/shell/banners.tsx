import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { outage, status } from '../api/monitor.js';
import { counted, formatCount } from '../format/numbers.js';
import { formatTime } from '../format/time.js';
import { failures } from '../review/actions.js';

function trouble(): string | undefined {
  const last = status.value;
  if (outage.value) {
    const age = last ? ` What you see is from ${formatTime(last.atMs)} UTC.` : '';
    return `${outage.value}${age} The page keeps trying.`;
  }
  return last?.ready === false
    ? `The monitor is not ready: ${last.problems.join('; ')}`
    : undefined;
}

/** A new filter bank is first learnt, and then applied to the history. */
function Retraining(): VNode | null {
  const { retraining, redescribing } = status.value ?? {};
  if (retraining) {
    return (
      <p class="working">
        <span>
          Learning new filters from the history, since {formatTime(retraining.startedAt)} UTC.
        </span>
        <progress aria-label="Retraining" />
      </p>
    );
  }
  if (!redescribing) return null;
  const { done, total, problem } = redescribing;
  return (
    <p class="working">
      <span>
        Scoring the history again with new filters: {formatCount(done)} of{' '}
        {counted(total, 'source')}. The rest keep their old scores until then.
        {problem && ` Held up: ${problem}`}
      </span>
      <progress aria-label="Retraining" value={done} max={total} />
    </p>
  );
}

export function Banners(): VNode {
  const [dismissed, setDismissed] = useState<string[]>([]);
  const text = trouble();
  const warnings = status.value?.warnings.filter((warning) => !dismissed.includes(warning)) ?? [];
  return (
    <aside class="banners" aria-label="State of the monitor">
      <div role="alert">
        {text && <p>{text}</p>}
        {failures.value.length > 0 && (
          <p>
            <span>{failures.value.join('\n')}</span>
            <button onClick={() => (failures.value = [])}>Dismiss</button>
          </p>
        )}
        {warnings.length > 0 && (
          <p class="alert">
            <span>{warnings.join('\n')}</span>
            <button onClick={() => setDismissed([...dismissed, ...warnings])}>Dismiss</button>
          </p>
        )}
      </div>
      <Retraining />
    </aside>
  );
}
