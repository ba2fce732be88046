import type { VNode } from 'preact';
import { counted } from '../format/numbers.js';
import { ReviewBar } from '../review/review-bar.js';
import { changeFilters, route } from '../routing/route.js';
import { Failure, Loading, Notice } from '../ui/notice.js';
import { Select, type Option } from '../ui/select.js';
import { useTitle } from '../ui/use-title.js';
import { ExportMenu } from './export-menu.js';
import { FilterBar } from './filter-bar.js';
import { countFilters, NO_FILTERS, readFilters, readOrder } from './filters.js';
import { Grid } from './grid.js';
import type { SourceList } from './source-list.js';
import { moveSelection } from './use-grid-keys.js';
import { useSourceList } from './use-source-list.js';

function OrderSelect(): VNode {
  const order = readOrder(route.value.params);
  const options: Option[] = [
    ['review', 'Rarest first'],
    ['newest', 'Newest first'],
    ['interesting', 'More like my interesting ones'],
  ];
  // Links from version 0.1.0 may ask for this one.
  if (order === 'rarity') options.push(['rarity', 'Rarest first, flagged or not']);
  const choose = (order: string): void => changeFilters({ order });
  return <Select label="Order" term="order" value={order} options={options} onChange={choose} />;
}

function NoSources(): VNode {
  const { params } = route.value;
  if (countFilters(readFilters(params)) > 0) {
    return (
      <Notice title="No source passes these filters">
        {params.search && (
          <p>“{params.search}” does not read as a position, so it was looked for in ids.</p>
        )}
        <p>One that passes them will appear here as it arrives.</p>
        <button onClick={() => changeFilters(NO_FILTERS)}>Show all sources</button>
      </Notice>
    );
  }
  if (readOrder(params) === 'interesting') {
    return (
      <Notice title="Nothing left to review">
        <p>This order lists only the sources that have no label.</p>
      </Notice>
    );
  }
  return (
    <Notice title="No sources yet">
      <p>They appear here as they are scored. To send some:</p>
      <code>oddlobe submit FOLDER --url {location.origin}</code>
    </Notice>
  );
}

function Sources({ list }: { list: SourceList }): VNode {
  if (list.rows.length > 0) return <Grid key={list} list={list} />;
  if (list.shown.value) return <NoSources />;
  if (list.error.value === undefined) return <Loading />;
  return <Failure what="the sources" error={list.error.value} retry={() => void list.refresh()} />;
}

export function GalleryPage(): VNode {
  const list = useSourceList();
  const total = list.shown.value?.total;
  useTitle('Sources');
  return (
    <main class="gallery-page">
      <h1 class="unseen">Sources</h1>
      <FilterBar first={<OrderSelect />}>
        <span class="total">{total !== undefined && counted(total, 'source')}</span>
        <ExportMenu />
      </FilterBar>
      <Sources list={list} />
      <ReviewBar
        subject={list.rows[list.indexOf(list.selected.value)]}
        onLabelled={() => moveSelection(list, 1)}
        onUndone={(observationId) => (list.selected.value = observationId)}
      />
    </main>
  );
}
