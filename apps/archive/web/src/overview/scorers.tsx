import type { VNode } from 'preact';
import { status } from '../api/monitor.js';
import { formatTime } from '../format/time.js';
import { Term } from '../ui/tooltip.js';

export function Scorers(): VNode {
  const { scorers = [] } = status.value ?? {};
  if (scorers.length === 0) return <p class="muted">No scorer has reported yet.</p>;
  return (
    <div class="table-frame" tabindex={0}>
      <table>
        <thead>
          <tr>
            <th>
              <Term name="scorer">Scorer</Term>
            </th>
            <th>
              <Term name="model">Model</Term>
            </th>
            <th>Last heard (UTC)</th>
          </tr>
        </thead>
        <tbody>
          {scorers.map(({ scorer, model, sentAt, agrees }) => (
            <tr key={scorer}>
              <td>{scorer}</td>
              <td class="whole">
                <code>{model}</code>{' '}
                {!agrees && <span class="badge stray">not the live model</span>}
              </td>
              <td class="whole">{formatTime(sentAt)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
