import type { ComponentChildren, VNode } from 'preact';
import type { Trial } from '#history/shapes';
import { formatAngle, formatFlux, formatSnr } from '../format/measures.js';
import { formatOdds, formatRarity } from '../format/numbers.js';
import { explainFlag, type TermName } from '../ui/glossary.js';
import { Panel } from '../ui/panel.js';
import { Term } from '../ui/tooltip.js';
import { Departures } from './departures.js';

/** What a stored source and a file that was only tried have in common. */
export type Findings = Omit<Trial, 'similar' | 'ordinary'>;

function Figure({
  term,
  name,
  children,
}: {
  term: TermName;
  name: string;
  children: ComponentChildren;
}): VNode {
  return (
    <div class={term}>
      <dt>
        <Term name={term}>{name}</Term>
      </dt>
      <dd>{children}</dd>
    </div>
  );
}

function Headline({ rarity, ...source }: Findings & { rarity: number }): VNode {
  const { alert, extrapolated, fluxJy, sizeArcsec, snr } = source;
  return (
    <dl class="headline">
      <Figure term="rarity" name="Rarity">
        <span class={alert ? 'alerting' : undefined}>{formatRarity(rarity)}</span>
      </Figure>
      <Figure
        term={extrapolated ? 'extrapolated' : 'odds'}
        name={extrapolated ? 'Odds, extrapolated' : 'Odds'}
      >
        {formatOdds(rarity, extrapolated)}
      </Figure>
      {fluxJy !== null && (
        <Figure term="flux" name="Flux">
          {formatFlux(fluxJy)}
        </Figure>
      )}
      {sizeArcsec !== null && (
        <Figure term="size" name="Size">
          {formatAngle(sizeArcsec)}
        </Figure>
      )}
      {snr !== null && (
        <Figure term="snr" name="S/N">
          {formatSnr(snr)}
        </Figure>
      )}
    </dl>
  );
}

function Flags({ flags }: Pick<Findings, 'flags'>): VNode {
  return (
    <ul class="flags">
      {flags.map((flag) => (
        <li key={flag}>
          <span class="badge">{flag}</span> {explainFlag(flag)}
        </li>
      ))}
      <li class="muted">A flagged source never alerts, whatever its rarity.</li>
    </ul>
  );
}

const asSentence = (text: string): string =>
  text.charAt(0).toUpperCase() + text.slice(1).replace(/\.?$/, '.');

interface Props {
  source: Findings;
  /** The pictures that go with the words. */
  children: ComponentChildren;
}

export function Explanation({ source, children }: Props): VNode {
  const { rarity, alert, flags, reason, explanation, resembles, departures } = source;
  if (rarity === null) {
    return (
      <Panel name="explanation" title="Why it has no score">
        <p class="sentence">{asSentence(reason ?? 'nothing stands above the noise')}</p>
      </Panel>
    );
  }
  return (
    <Panel name="explanation" title={alert ? 'Why it is odd' : 'How it compares'}>
      {explanation && (
        <div>
          <p class="sentence">{asSentence(explanation)}</p>
          <p class="muted">
            <Term name="resembles">Resembles</Term>: <b>{resembles ?? 'no known odd kind'}</b>
          </p>
        </div>
      )}
      <Headline {...source} rarity={rarity} />
      {flags.length > 0 && <Flags flags={flags} />}
      {children}
      {departures.length > 0 && (
        <details>
          <summary>The features that differ most, in figures</summary>
          <Departures departures={departures} />
        </details>
      )}
    </Panel>
  );
}
