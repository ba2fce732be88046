import type { VNode } from 'preact';
import type { SourceRow } from '#history/shapes';
import { Thumbnail } from '../cutout/thumbnail.js';
import { summariseMeasures } from '../format/measures.js';
import { formatOdds, formatRarity } from '../format/numbers.js';
import { LabelBadge } from '../review/label-badge.js';
import { sourceLink } from '../routing/route.js';
import { explainFlag, GLOSSARY } from '../ui/glossary.js';
import { hint } from '../ui/tooltip.js';

interface Props {
  source: SourceRow;
  selected?: boolean;
  /** Stands beside the rarity in place of the odds. */
  remark?: string;
}

export function Badges({
  alert,
  flags,
  matches,
}: Pick<SourceRow, 'alert' | 'flags' | 'matches'>): VNode {
  const names = matches.map(({ name, catalogue }) => `${name} in ${catalogue}`);
  return (
    <>
      {alert && (
        <span class="badge alert" {...hint(GLOSSARY.alert)}>
          Alert
        </span>
      )}
      {matches.length > 0 && (
        <span class="badge known" {...hint(`Matches ${names.join(', ')}.`)}>
          Known
        </span>
      )}
      {flags.map((flag) => (
        <span key={flag} class="badge" {...hint(explainFlag(flag))}>
          {flag}
        </span>
      ))}
    </>
  );
}

export function SourceCard({ source, selected, remark }: Props): VNode {
  const { observationId, id, rarity, extrapolated, alert, reason } = source;
  return (
    <a class="card" href={sourceLink(observationId)} aria-current={selected || undefined}>
      <Thumbnail observationId={observationId} />
      <bdi class="name" title={id}>
        {id}
      </bdi>
      <span class="figures">
        <b class={alert ? 'alerting' : undefined} {...hint(GLOSSARY.rarity)}>
          {rarity === null ? 'empty' : formatRarity(rarity)}
        </b>
        {remark ? (
          <span>{remark}</span>
        ) : (
          <span {...hint(extrapolated ? GLOSSARY.extrapolated : GLOSSARY.odds)}>
            {rarity !== null && formatOdds(rarity, extrapolated)}
          </span>
        )}
      </span>
      <span class="measures" {...hint(reason ?? 'Flux, size and signal to noise.')}>
        {reason ?? summariseMeasures(source)}
      </span>
      <span class="badges">
        <Badges {...source} />
        <LabelBadge observationId={observationId} />
      </span>
    </a>
  );
}
