import type { VNode } from 'preact';
import type { SourceDetail } from '#history/shapes';
import { formatSigmas, formatValue } from '../format/numbers.js';
import { Term } from '../ui/tooltip.js';

const SHORTEST_SCALE_SIGMAS = 4;

/** The descriptor entries in which a source differs most from its neighbours. */
export function Departures({ departures }: Pick<SourceDetail, 'departures'>): VNode {
  const scaleSigmas = Math.max(
    SHORTEST_SCALE_SIGMAS,
    ...departures.map(({ sigmas }) => Math.abs(sigmas)),
  );
  return (
    <table class="departures">
      <thead>
        <tr>
          <th>
            <Term name="feature">Feature</Term>
          </th>
          <th class="number">
            <Term name="here">Here</Term>
          </th>
          <th class="number">
            <Term name="expected">Neighbours</Term>
          </th>
          <th class="number" colSpan={2}>
            <Term name="departure">Departure</Term>
          </th>
        </tr>
      </thead>
      <tbody>
        {departures.map(({ index, name, value, expected, sigmas }) => (
          <tr key={index}>
            <td>{name}</td>
            <td class="number">{formatValue(value)}</td>
            <td class="number">{formatValue(expected)}</td>
            <td class="spread">
              <i
                class={value < expected ? 'below' : 'above'}
                style={{ width: `${(50 * Math.abs(sigmas)) / scaleSigmas}%` }}
              />
            </td>
            <td class="number">
              {formatSigmas(value < expected ? -Math.abs(sigmas) : Math.abs(sigmas))}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
