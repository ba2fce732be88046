import type { VNode } from 'preact';
import type { Overview } from '#history/shapes';
import { outage, status } from '../api/monitor.js';
import { formatCount, formatPercent, formatValue } from '../format/numbers.js';
import type { TermName } from '../ui/glossary.js';
import { Term } from '../ui/tooltip.js';

const UNKNOWN = '–';

interface TileProps extends Record<'name' | 'value' | 'remark', string> {
  term: TermName;
}

function Tile({ name, term, value, remark }: TileProps): VNode {
  return (
    <div class="panel">
      <dt>
        <Term name={term}>{name}</Term>
      </dt>
      <dd>
        <b>{value}</b>
        <span class="muted">{remark}</span>
      </dd>
    </div>
  );
}

export function Tiles({ totals }: Pick<Overview, 'totals'>): VNode {
  const now = outage.value ? undefined : status.value;
  const { scorer = null, archive = null } = now?.lag ?? {};
  const hasLag = scorer !== null && archive !== null;
  const { sources, alerts, empty, rejects, labels } = totals;
  return (
    <dl class="tiles">
      <Tile
        name="Throughput"
        term="throughput"
        value={now ? formatValue(now.sourcesPerSecond) : UNKNOWN}
        remark="sources a second, now"
      />
      <Tile
        name="Lag"
        term="lag"
        value={hasLag ? formatCount(scorer + archive) : UNKNOWN}
        remark={
          hasLag ? `${formatCount(scorer)} to score, ${formatCount(archive)} to store` : 'unknown'
        }
      />
      <Tile
        name="Sources"
        term="empty"
        value={formatCount(sources)}
        remark={`${formatCount(empty)} empty, ${formatCount(rejects)} rejected`}
      />
      <Tile
        name="Alerts"
        term="alert"
        value={formatCount(alerts)}
        remark={`${formatPercent(alerts / Math.max(1, sources))} of sources${now ? `, set to ${formatPercent(now.alertRate)}` : ''}`}
      />
      <Tile
        name="Interesting"
        term="label"
        value={formatCount(labels.interesting)}
        remark={`of ${formatCount(labels.interesting + labels.ordinary + labels.artefact)} reviewed`}
      />
    </dl>
  );
}
