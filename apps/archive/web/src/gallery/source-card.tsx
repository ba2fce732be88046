import type { VNode } from 'preact';
import type { SourceRow } from '#history/shapes';
import { Thumbnail } from '../cutout/thumbnail.js';
import { formatOdds, formatRarity } from '../format/numbers.js';
import { LabelBadge } from '../review/label-badge.js';
import { sourceLink } from '../routing/route.js';

interface Props {
  source: SourceRow;
  selected?: boolean;
  /** Stands beside the rarity in place of the odds. */
  remark?: string;
}

export function SourceCard({ source, selected, remark }: Props): VNode {
  const { observationId, id, rarity, alert, flags } = source;
  return (
    <a class="card" href={sourceLink(observationId)} aria-current={selected || undefined}>
      <Thumbnail observationId={observationId} />
      <bdi class="name" title={id}>
        {id}
      </bdi>
      <span class="figures">
        <b class={alert ? 'alerting' : undefined} title="Rarity">
          {rarity === null ? 'empty' : formatRarity(rarity)}
        </b>
        <span>{remark ?? (rarity !== null && formatOdds(rarity))}</span>
      </span>
      <span class="badges">
        {alert && <span class="badge alert">Alert</span>}
        {flags.map((flag) => (
          <span key={flag} class="badge">
            {flag}
          </span>
        ))}
        <LabelBadge observationId={observationId} />
      </span>
    </a>
  );
}
