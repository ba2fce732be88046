import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { LookControls } from '../cutout/look-controls.js';
import { counted } from '../format/numbers.js';
import { LABEL_LOOKS, LABEL_NAMES } from '../review/label-looks.js';
import { changeFilters, route } from '../routing/route.js';
import { Select, type Option } from '../ui/select.js';
import { countFilters, NO_FILTERS, readFilters, readOrder, type Filters } from './filters.js';
import { SearchForm } from './search-form.js';
import { TimeFilter } from './time-filter.js';

const ORDER_CHOICES: Option[] = [
  ['rarity', 'Rarest first'],
  ['newest', 'Newest first'],
  ['interesting', 'More like my interesting ones'],
];

const LABEL_CHOICES: Option[] = [
  ['', 'Any'],
  ['none', 'Not reviewed'],
  ...LABEL_NAMES.map((label): Option => [label, LABEL_LOOKS[label].text]),
];

const USUAL_RARITIES = [0.5, 0.9, 0.95, 0.99, 0.999];

function RarityFilter({ alert, minRarity }: Filters): VNode {
  const rarities = [...new Set([...USUAL_RARITIES, minRarity ?? USUAL_RARITIES[0]])];
  const options: Option[] = [
    ['', 'Any'],
    ['alerts', 'Alerts only'],
    ...rarities.map((rarity): Option => [String(rarity), `${rarity} or more`]),
  ];
  const choose = (choice: string): void =>
    changeFilters(
      choice === 'alerts'
        ? { alert: 'true', minRarity: undefined }
        : { alert: undefined, minRarity: choice },
    );
  const value = alert ? 'alerts' : String(minRarity ?? '');
  return <Select label="Rarity" value={value} options={options} onChange={choose} />;
}

export function FilterBar({ total }: { total?: number }): VNode {
  const { params } = route.value;
  const filters = readFilters(params);
  const activeCount = countFilters(filters);
  const [unfolded, setUnfolded] = useState(false);
  return (
    <section class="toolbar foldable" aria-label="Filters">
      <button class="fold" aria-expanded={unfolded} onClick={() => setUnfolded(!unfolded)}>
        Filters{activeCount > 0 && ` (${activeCount})`}
      </button>
      <div class="controls">
        <Select
          label="Order"
          value={readOrder(params)}
          options={ORDER_CHOICES}
          onChange={(order) => changeFilters({ order })}
        />
        <RarityFilter {...filters} />
        <Select
          label="Label"
          value={filters.label ?? ''}
          options={LABEL_CHOICES}
          onChange={(label) => changeFilters({ label })}
        />
        <TimeFilter />
        <SearchForm key={JSON.stringify([filters.id, filters.ra, filters.dec])} />
        <LookControls />
        {activeCount > 0 && (
          <button onClick={() => changeFilters(NO_FILTERS)}>Clear filters</button>
        )}
      </div>
      <span class="total">{total !== undefined && counted(total, 'source')}</span>
    </section>
  );
}
