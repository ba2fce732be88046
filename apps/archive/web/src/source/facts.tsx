import type { VNode } from 'preact';
import type { SourceDetail } from '#history/shapes';
import { formatAngle, formatBrightness } from '../format/measures.js';
import { formatValue } from '../format/numbers.js';
import { formatDegrees, formatSexagesimal } from '../format/position.js';
import { formatTime } from '../format/time.js';
import { coneParams, NO_FILTERS } from '../gallery/filters.js';
import { LabelBadge } from '../review/label-badge.js';
import { reviewOf } from '../review/reviews.js';
import { linkTo, sourceLink } from '../routing/route.js';
import { explainBeamOrigin, type TermName } from '../ui/glossary.js';
import { Panel } from '../ui/panel.js';
import { Term } from '../ui/tooltip.js';
import type { Findings } from './explanation.js';
import { outsideLinks } from './outside-links.js';

const NEARBY_DEGREES = 0.5;

export type Fact = [name: string, value: string | null, term?: TermName];

/** Names and their values. One without a value is left out. */
export function FactList({ facts }: { facts: Fact[] }): VNode {
  return (
    <dl class="terms">
      {facts.map(
        ([name, value, term]) =>
          value !== null && (
            <div key={name}>
              <dt>{term ? <Term name={term}>{name}</Term> : name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

export const ifKnown = <Value,>(
  value: Value | null,
  format: (value: Value) => string,
): string | null => (value === null ? null : format(value));

export function factsOf({ peakJyPerBeam, beamArcsec, beamFrom, score, model }: Findings): Fact[] {
  const origin = beamFrom ? `, ${explainBeamOrigin(beamFrom)}` : '';
  return [
    ['Peak', ifKnown(peakJyPerBeam, formatBrightness), 'peak'],
    ['Beam', ifKnown(beamArcsec, (beam) => formatAngle(beam) + origin), 'beam'],
    ['Score', ifKnown(score, formatValue), 'score'],
    ['Model', model, 'model'],
  ];
}

export function Position({ ra, dec }: Pick<Findings, 'ra' | 'dec'>): VNode {
  if (ra === null || dec === null) {
    return (
      <Panel name="where" title="Position">
        <p class="muted">None was sent, and the image has none.</p>
      </Panel>
    );
  }
  const nearby = { ...NO_FILTERS, ...coneParams({ ra, dec, radius: NEARBY_DEGREES }) };
  return (
    <Panel name="where" title="Position" aside={<Term name="icrs">ICRS</Term>}>
      <p class="position">
        <span>{formatSexagesimal(ra, dec)}</span>
        <span>{formatDegrees(ra, dec)}</span>
      </p>
      <p class="links">
        {outsideLinks(ra, dec).map(({ name, url }) => (
          <a key={name} class="outside" href={url} target="_blank" rel="noreferrer">
            {name}
          </a>
        ))}
        <a href={linkTo({ page: 'gallery' }, nearby)}>Sources nearby</a>
      </p>
    </Panel>
  );
}

export function Matches({ matches }: Pick<Findings, 'matches'>): VNode | null {
  if (matches.length === 0) return null;
  return (
    <Panel name="matches" title="Known as" aside={<Term name="matches">matches</Term>}>
      <ul class="linked">
        {matches.map(({ catalogue, name, separationArcsec }, rank) => (
          <li key={rank}>
            <bdi>{name}</bdi>
            <p class="muted">
              In <bdi>{catalogue}</bdi>, {formatAngle(separationArcsec)} away
            </p>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

export function OtherObservations({ seq, otherObservations }: SourceDetail): VNode | null {
  if (otherObservations.length === 0) return null;
  return (
    <Panel name="others" title="Also observed" aside={<Term name="earlier">same position</Term>}>
      <ul class="linked">
        {otherObservations.map(({ observationId, ...other }) => (
          <li key={observationId}>
            <a href={sourceLink(observationId)}>
              <bdi>{other.id}</bdi>
            </a>{' '}
            <LabelBadge observationId={observationId} />
            <p class="muted">
              {other.seq < seq ? 'Earlier' : 'Later'},{' '}
              {formatTime(other.observedAt ?? other.scoredAt).slice(0, 10)},{' '}
              {formatAngle(other.separationArcsec)} away
            </p>
            <p>{reviewOf(observationId).note}</p>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
