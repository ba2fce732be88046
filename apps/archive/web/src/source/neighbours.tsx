import type { VNode } from 'preact';
import type { SourceDetail } from '#history/shapes';
import { Thumbnail } from '../cutout/thumbnail.js';
import { sourceLink } from '../routing/route.js';
import { outsideLinks } from './outside-links.js';
import { Similar } from './similar.js';

type Neighbour = SourceDetail['neighbours'][number];

const STAND_INS = 5;

function NeighbourCard({ observationId, id }: Neighbour & { observationId: string }): VNode {
  return (
    <a class="card" href={sourceLink(observationId)}>
      <Thumbnail observationId={observationId} />
      <bdi class="name" title={id}>
        {id}
      </bdi>
    </a>
  );
}

function NeighbourName({ id, ra, dec }: Neighbour): VNode {
  const name = <bdi>{id}</bdi>;
  const simbad = ra !== null && dec !== null && outsideLinks(ra, dec)[0].url;
  return (
    <li>
      {simbad ? (
        <a href={simbad} target="_blank" rel="noreferrer" title="Look up in SIMBAD">
          {name}
        </a>
      ) : (
        name
      )}
    </li>
  );
}

/** A model keeps no pixels, so a neighbour can be pictured only if it is in this history. */
export function Neighbours({ source }: { source: SourceDetail }): VNode {
  const pictured = source.neighbours.flatMap(({ observationId, ...rest }) =>
    observationId === null ? [] : [{ observationId, ...rest }],
  );
  const named = source.neighbours.filter(({ observationId }) => observationId === null);
  return (
    <div class="neighbours">
      <h3>
        {pictured.length > 0
          ? 'Its ordinary neighbours'
          : 'Nearest ordinary sources in this history'}
      </h3>
      {pictured.length > 0 ? (
        <ul class="cards">
          {pictured.map((neighbour, rank) => (
            <li key={rank}>
              <NeighbourCard {...neighbour} />
            </li>
          ))}
        </ul>
      ) : (
        <Similar observationId={source.observationId} limit={STAND_INS} alert={false} />
      )}
      {named.length > 0 && (
        <>
          <h3>Neighbours in the model’s training set, whose images are not kept</h3>
          <ul class="names">
            {named.map((neighbour, rank) => (
              <NeighbourName key={rank} {...neighbour} />
            ))}
          </ul>
        </>
      )}
    </div>
  );
}
