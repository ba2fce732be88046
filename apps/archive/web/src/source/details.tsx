import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { SimilarRow } from '#history/shapes';
import { isNotFound } from '../api/request.js';
import type { Resource } from '../api/use-resource.js';
import type { Illustration, Picture, TellingFilter } from '../cutout/picture.js';
import { Loaded } from '../ui/notice.js';
import { Panel } from '../ui/panel.js';
import { Term } from '../ui/tooltip.js';
import { Viewer } from '../viewer/viewer.js';
import { Explanation, type Findings } from './explanation.js';
import { Matches, Position } from './facts.js';
import { SimilarCards } from './similar.js';
import { TellingFilters } from './telling-filters.js';

/** A filter that responds within the spread of ordinary sources sets nothing apart. */
const TELLING_SIGMAS = 1;

interface Props {
  name: string;
  source: Findings;
  original: Resource<Picture>;
  /** Left out where there is no cleaned picture to be had. */
  cleaned?: Resource<Picture>;
  /** In the pixels of `original`. */
  illustration: Resource<Illustration | null>;
  ordinary: Resource<SimilarRow[]>;
  similar: Resource<SimilarRow[]>;
  /** More panels of facts. */
  children: ComponentChildren;
}

/** All that is shown of one source, whether it is in the history or was only tried. */
export function Details(props: Props): VNode {
  const { name, source, original, cleaned, illustration, ordinary, similar, children } = props;
  const [lastChosen, choose] = useState<TellingFilter>();
  const filters =
    illustration.value?.filters.filter(({ sigmas }) => sigmas >= TELLING_SIGMAS) ?? [];
  const chosen = filters.find((filter) => filter === lastChosen);
  return (
    <div class="details">
      <Viewer
        name={name}
        original={original}
        cleaned={cleaned}
        mask={illustration.value?.mask}
        spots={chosen?.spots}
      />
      <Explanation source={source}>
        {!isNotFound(illustration.error) && (
          <Loaded what="the outline" resource={illustration}>
            {() => (
              <>
                {original.value && filters.length > 0 && (
                  <TellingFilters
                    picture={original.value}
                    filters={filters}
                    chosen={chosen}
                    onChoose={choose}
                  />
                )}
              </>
            )}
          </Loaded>
        )}
        <div class="neighbours">
          <h3>
            <Term name="neighbours">Nearest ordinary sources</Term>
          </h3>
          <SimilarCards sources={ordinary} />
        </div>
      </Explanation>
      <div class="facts">
        <Position {...source} />
        <Matches {...source} />
        {children}
      </div>
      {source.status === 'scored' && (
        <Panel
          name="similar"
          title="Most similar in the history"
          aside={<Term name="distance">d is the distance between shapes</Term>}
        >
          <SimilarCards sources={similar} />
        </Panel>
      )}
    </div>
  );
}
