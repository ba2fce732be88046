import type { VNode } from 'preact';
import { outage, status } from '../api/monitor.js';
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

export function Banners(): VNode {
  const text = trouble();
  return (
    <div class="banners" role="alert">
      {text && <p>{text}</p>}
      {failures.value.length > 0 && (
        <p>
          <span>{failures.value.join('\n')}</span>
          <button onClick={() => (failures.value = [])}>Dismiss</button>
        </p>
      )}
    </div>
  );
}
