import type { VNode } from 'preact';
import type { SourceDetail } from '#history/shapes';
import { fitsLink, getIllustration } from '../api/client.js';
import { useResource } from '../api/use-resource.js';
import { decodeIllustration, type Picture } from '../cutout/picture.js';
import { usePicture } from '../cutout/use-picture.js';
import { formatBrightness } from '../format/measures.js';
import { formatValue } from '../format/numbers.js';
import { formatTime } from '../format/time.js';
import { reviewOf } from '../review/reviews.js';
import { Panel } from '../ui/panel.js';
import { Details } from './details.js';
import { FactList, factsOf, ifKnown, OtherObservations } from './facts.js';
import { ORDINARY_COUNT, useSimilar } from './similar.js';

const SIMILAR_COUNT = 16;

/** An illustration costs the archive a scoring, so it waits to see whether the reviewer stays. */
const STEP_PAST_MS = 100;

const RESCORED_FROM = new Map([
  ['pixels', 'from its stored pixels'],
  ['cleaned', 'from its cleaned image, which is less exact'],
]);

const utc = (time: string): string => `${formatTime(time)} UTC`;

function Observation({ source, picture }: { source: SourceDetail; picture?: Picture }): VNode {
  const unit = picture?.unitJyPerBeam;
  const formatNoise = (noise: number): string =>
    unit ? formatBrightness(noise * unit) : formatValue(noise);
  return (
    <Panel name="observation" title="Observation">
      <FactList
        facts={[
          ['Id', source.id, 'id'],
          ['Observed', ifKnown(source.observedAt, utc), 'observed'],
          ['Scored', utc(source.scoredAt), 'scored'],
          ['Noise', ifKnown(source.noise, formatNoise), 'noise'],
          ...factsOf(source),
          ['Threshold', ifKnown(source.threshold, formatValue), 'threshold'],
          ['Rescored', RESCORED_FROM.get(source.describedFrom) ?? null, 'rescored'],
          ['Resampling', source.resampling, 'resampling'],
          ['Reviewer', reviewOf(source.observationId).reviewer],
        ]}
      />
      {(source.status === 'scored' || source.hasPixels) && (
        <a class="button" href={fitsLink(source.observationId)} download>
          Download FITS
        </a>
      )}
    </Panel>
  );
}

export function StoredDetails({ source }: { source: SourceDetail }): VNode {
  const { observationId } = source;
  const original = usePicture(observationId, 'original');
  const cleaned = usePicture(observationId, 'cleaned');
  const illustration = useResource(
    observationId,
    async (signal) => decodeIllustration(await getIllustration(observationId, signal)),
    { delayMs: STEP_PAST_MS },
  );
  const ordinary = useSimilar(observationId, { limit: ORDINARY_COUNT, ordinary: true });
  const similar = useSimilar(observationId, { limit: SIMILAR_COUNT });
  const metadata = Object.entries(source.metadata);
  return (
    <Details
      name={source.id}
      source={source}
      original={original}
      cleaned={source.status === 'scored' ? cleaned : undefined}
      illustration={illustration}
      ordinary={ordinary}
      similar={similar}
    >
      <OtherObservations {...source} />
      <Observation source={source} picture={original.value} />
      {metadata.length > 0 && (
        <Panel name="metadata" title="From the sender">
          <FactList facts={metadata} />
        </Panel>
      )}
    </Details>
  );
}
