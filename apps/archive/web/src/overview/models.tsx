import type { VNode } from 'preact';
import type { ModelRow } from '#history/shapes';
import { getModels } from '../api/client.js';
import { useResource } from '../api/use-resource.js';
import { formatCount, formatValue } from '../format/numbers.js';
import { formatTime } from '../format/time.js';
import { Loaded } from '../ui/notice.js';
import { Term } from '../ui/tooltip.js';

function Row({ id, status, recipe, referenceCount, createdAt, reason, checks }: ModelRow): VNode {
  const figures = Object.entries(checks).map(([name, value]) => `${name} ${formatValue(value)}`);
  return (
    <tr>
      <td class="whole">{formatTime(createdAt)}</td>
      <td>
        <code>{id}</code>
      </td>
      <td>
        <span class={`badge ${status}`}>{status.replace('-', ' ')}</span>
      </td>
      <td>{recipe}</td>
      <td class="number">{formatCount(referenceCount)}</td>
      <td class="remarks" title={figures.join('\n')}>
        {reason}
      </td>
    </tr>
  );
}

export function Models(): VNode {
  const models = useResource('models', getModels, { live: true });
  return (
    <Loaded what="the models" resource={models}>
      {({ items }) => (
        <div class="table-frame" tabindex={0}>
          <table>
            <thead>
              <tr>
                <th>Made (UTC)</th>
                <th>
                  <Term name="model">Model</Term>
                </th>
                <th>
                  <Term name="refresh">Status</Term>
                </th>
                <th>
                  <Term name="recipe">Recipe</Term>
                </th>
                <th class="number">
                  <Term name="references">References</Term>
                </th>
                <th class="remarks">Reason</th>
              </tr>
            </thead>
            <tbody>
              {items.map((model) => (
                <Row key={model.id} {...model} />
              ))}
            </tbody>
          </table>
        </div>
      )}
    </Loaded>
  );
}
