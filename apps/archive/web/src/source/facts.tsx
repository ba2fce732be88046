import type { VNode } from 'preact';
import type { SourceDetail } from '#history/shapes';
import { fitsLink } from '../api/client.js';
import { formatValue } from '../format/numbers.js';
import { formatDegrees, formatSexagesimal } from '../format/position.js';
import { formatTime } from '../format/time.js';
import { coneParams, NO_FILTERS } from '../gallery/filters.js';
import { linkTo } from '../routing/route.js';
import { Panel } from '../ui/panel.js';
import { outsideLinks } from './outside-links.js';

const NEARBY_DEGREES = 0.5;

/** Names and their values. One without a value is left out. */
function Terms({ terms }: { terms: [name: string, value: string | null][] }): VNode {
  return (
    <dl class="terms">
      {terms.map(
        ([name, value]) =>
          value !== null && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

function Position({ ra, dec }: { ra: number; dec: number }): VNode {
  const nearby = { ...NO_FILTERS, ...coneParams({ ra, dec, radius: NEARBY_DEGREES }) };
  return (
    <>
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
    </>
  );
}

const arcseconds = (size: number | null): string | null =>
  size === null ? null : `${formatValue(size)}″`;

const utc = (time: string | null): string | null => time && `${formatTime(time)} UTC`;

export function Facts({ source }: { source: SourceDetail }): VNode {
  const { ra, dec, observationId, status } = source;
  const metadata = Object.entries(source.metadata);
  return (
    <div class="facts">
      <Panel name="where" title="Position" aside="ICRS">
        {ra !== null && dec !== null ? (
          <Position ra={ra} dec={dec} />
        ) : (
          <p class="muted">None was sent, and the image has none.</p>
        )}
      </Panel>
      <Panel name="observation" title="Observation">
        <Terms
          terms={[
            ['Id', source.id],
            ['Observed', utc(source.observedAt)],
            ['Scored', utc(source.scoredAt)],
            ['Pixel', arcseconds(source.pixelArcsec)],
            ['Beam', arcseconds(source.beamArcsec)],
            ['Resampling', source.resampling],
            ['Flags', source.flags.join(', ') || null],
            ['Model', source.model],
          ]}
        />
        {status === 'scored' && (
          <a class="button" href={fitsLink(observationId)} download>
            Download FITS
          </a>
        )}
      </Panel>
      {metadata.length > 0 && (
        <Panel name="metadata" title="From the sender">
          <Terms terms={metadata} />
        </Panel>
      )}
    </div>
  );
}
