import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { getMapSample } from '../api/client.js';
import { useResource } from '../api/use-resource.js';
import { counted, formatCount, formatPercent } from '../format/numbers.js';
import { FilterBar } from '../gallery/filter-bar.js';
import { readFilters, timeWindow, type Filters } from '../gallery/filters.js';
import { choiceParam } from '../routing/params.js';
import { changeView, go, linkTo, route } from '../routing/route.js';
import { Failure, Notice } from '../ui/notice.js';
import { namedOptions, Select } from '../ui/select.js';
import { Term } from '../ui/tooltip.js';
import { useTitle } from '../ui/use-title.js';
import { COLOURINGS, LEGENDS, type Dot, type MappedSource, type Place } from './dots.js';
import { layOut } from './layout.js';
import { Scatter } from './scatter.js';

interface ShapeMap {
  dots: Dot[];
  /** The sources that the dots are a sample of. */
  total: number;
}

const SAMPLE_SIZE = 2000;
const FEWEST_SOURCES = 10;
/** The API's limit, which keeps the address short enough for a request. */
const MOST_IN_A_LASSO = 1000;

/** A layout is used again while it has a place for this share of the sample. */
const LEAST_PLACED = 0.9;

/** Kept, so that the way back from a source or a lasso leads to the same map, at once. */
let latest: { bank: string | null; placeOf: Map<number, Place> } | undefined;

const dotsOf = (sources: MappedSource[]): Dot[] =>
  sources.flatMap((source) => {
    const place = latest?.placeOf.get(source.seq);
    return place ? [{ source, place }] : [];
  });

async function loadMap(
  filters: Filters,
  onProgress: (share: number) => void,
  signal: AbortSignal,
): Promise<ShapeMap> {
  const query = { ...filters, ...timeWindow(filters), limit: SAMPLE_SIZE };
  const { bank, items, total } = await getMapSample(query, signal);
  if (items.length < FEWEST_SOURCES) return { dots: [], total };

  if (latest?.bank !== bank || dotsOf(items).length < LEAST_PLACED * items.length) {
    const places = await layOut(
      items.map(({ descriptor }) => descriptor),
      onProgress,
      signal,
    );
    latest = { bank, placeOf: new Map(items.map(({ seq }, at) => [seq, places[at] as Place])) };
  }
  return { dots: dotsOf(items), total };
}

export function MapPage(): VNode {
  const { params } = route.value;
  // The map is where a lasso is drawn, so the last one does not narrow it.
  const filters = { ...readFilters(params), seqs: undefined };
  const colouring = choiceParam(params.colouring, COLOURINGS) ?? 'rarity';
  const [progress, setProgress] = useState(0);
  const [advice, setAdvice] = useState('Draw round some sources to see them in the gallery.');
  const map = useResource(JSON.stringify(filters), (signal) => {
    setProgress(0);
    return loadMap(filters, setProgress, signal);
  });
  useTitle('Map');

  const openLasso = (sources: MappedSource[]): void => {
    if (sources.length === 0) return;
    if (sources.length > MOST_IN_A_LASSO) {
      return setAdvice(`A lasso holds up to ${formatCount(MOST_IN_A_LASSO)}. Draw a smaller one.`);
    }
    go(linkTo({ page: 'gallery' }, { seqs: sources.map(({ seq }) => seq).join() }));
  };

  const content = (): VNode => {
    if (map.error !== undefined)
      return <Failure what="the map" error={map.error} retry={map.retry} />;
    if (!map.value) return <Notice title={`Laying out the map: ${formatPercent(progress)}`} />;
    if (map.value.dots.length === 0) {
      return <Notice title={`A map needs at least ${FEWEST_SOURCES} scored sources`} />;
    }
    return (
      <Scatter key={map.value} dots={map.value.dots} colouring={colouring} onLasso={openLasso} />
    );
  };

  const { dots = [], total } = map.value ?? {};
  const part = dots.length > 0 && dots.length !== total ? `${formatCount(dots.length)} of ` : '';
  return (
    <main class="map-page">
      <h1 class="unseen">Map</h1>
      <FilterBar
        first={
          <Select
            label="Colour by"
            value={colouring}
            options={namedOptions(COLOURINGS)}
            onChange={(colouring) => changeView({ colouring })}
          />
        }
      >
        <span class="total">{total !== undefined && part + counted(total, 'source')}</span>
      </FilterBar>
      {content()}
      <footer class="legend">
        <ul aria-label="Colours">
          {LEGENDS[colouring].map(([text, colour]) => (
            <li key={text}>
              <i style={{ background: colour }} /> {text}
            </li>
          ))}
        </ul>
        <p class="muted">
          <Term name="map">Like shapes lie together.</Term> <span role="status">{advice}</span>
        </p>
      </footer>
    </main>
  );
}
