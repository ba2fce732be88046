import type { VNode } from 'preact';
import type { SourceDetail } from '#history/shapes';
import { formatOdds, formatPercent, formatRarity, formatValue } from '../format/numbers.js';
import { Panel } from '../ui/panel.js';
import { Departures } from './departures.js';
import { Neighbours } from './neighbours.js';

function verdict({ alert, flags, threshold }: SourceDetail, rarity: number): string {
  const share =
    rarity < 1
      ? `An estimated ${formatPercent(1 - rarity)} of ordinary sources score`
      : 'No ordinary source scores';
  const standing = `${share} as high.`;
  if (alert && threshold !== null)
    return `${standing} Alerts began at a score of ${formatValue(threshold)}.`;
  if (flags.length > 0)
    return `${standing} It is flagged (${flags.join(', ')}), so it cannot alert.`;
  return standing;
}

export function Explanation({ source }: { source: SourceDetail }): VNode | null {
  const { score, rarity, alert, departures } = source;
  if (score === null || rarity === null) return null;
  return (
    <Panel name="explanation" title={alert ? 'Why it alerted' : 'How it compares'}>
      <dl class="headline">
        <div>
          <dt>Rarity</dt>
          <dd class={alert ? 'alerting' : undefined}>{formatRarity(rarity)}</dd>
        </div>
        <div>
          <dt>Odds</dt>
          <dd>{formatOdds(rarity)}</dd>
        </div>
        <div>
          <dt>Score</dt>
          <dd>{formatValue(score)}</dd>
        </div>
      </dl>
      <p class="muted">{verdict(source, rarity)}</p>
      {departures.length > 0 && <Departures departures={departures} />}
      <Neighbours source={source} />
    </Panel>
  );
}
