import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { LookControls } from '../cutout/look-controls.js';
import { LABEL_LOOKS, LABEL_NAMES } from '../review/label-looks.js';
import { changeFilters, route } from '../routing/route.js';
import { Select, type Option } from '../ui/select.js';
import { countFilters, NO_FILTERS, readFilters, type Filters } from './filters.js';
import { MeasureFilters } from './measure-filters.js';
import { SearchForm } from './search-form.js';
import { TimeFilter } from './time-filter.js';

const LABEL_CHOICES: Option[] = [
  ['', 'Any'],
  ['none', 'Not reviewed'],
  ...LABEL_NAMES.map((label): Option => [label, LABEL_LOOKS[label].text]),
];

const KNOWN_CHOICES: Option[] = [
  ['', 'Any'],
  ['true', 'Unmatched'],
  ['false', 'Matched'],
];

const FLAG_CHOICES: Option[] = [
  ['', 'Any'],
  ['false', 'Not flagged'],
  ['true', 'Flagged'],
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
  return <Select label="Rarity" term="rarity" value={value} options={options} onChange={choose} />;
}

interface Props {
  /** The page's own control, which stands before the filters. */
  first: VNode;
  /** What stands after them, and stays in view when they are folded away. */
  children: ComponentChildren;
}

export function FilterBar({ first, children }: Props): VNode {
  const filters = readFilters(route.value.params);
  const { alert, minRarity, label, unmatched, search, id, ra, seqs, ...rarelyUsed } = filters;
  const [activeCount, moreCount] = [filters, rarelyUsed].map(countFilters);
  const [unfolded, setUnfolded] = useState(false);
  const [showsMore, setShowsMore] = useState(moreCount > 0);
  return (
    <section class="toolbar foldable" aria-label="Filters">
      <button class="fold" aria-expanded={unfolded} onClick={() => setUnfolded(!unfolded)}>
        Filters{activeCount > 0 && ` (${activeCount})`}
      </button>
      <div class="controls">
        {first}
        <RarityFilter {...filters} />
        <Select
          label="Label"
          term="label"
          value={label ?? ''}
          options={LABEL_CHOICES}
          onChange={(label) => changeFilters({ label })}
        />
        <Select
          label="Catalogues"
          term="known"
          value={unmatched ?? ''}
          options={KNOWN_CHOICES}
          onChange={(unmatched) => changeFilters({ unmatched })}
        />
        <SearchForm key={JSON.stringify([search, id, ra, filters.dec])} />
        <LookControls />
        <button class="more" aria-expanded={showsMore} onClick={() => setShowsMore(!showsMore)}>
          More{moreCount > 0 && ` (${moreCount})`}
        </button>
        {seqs && (
          <button aria-pressed onClick={() => changeFilters({ seqs: undefined })}>
            From the map <i aria-hidden="true">✕</i>
          </button>
        )}
        {activeCount > 0 && (
          <button onClick={() => changeFilters(NO_FILTERS)}>Clear filters</button>
        )}
      </div>
      <div class="outcome">{children}</div>
      <div class="controls further" hidden={!showsMore}>
        <MeasureFilters {...filters} />
        <Select
          label="Flags"
          term="flags"
          value={filters.flagged ?? ''}
          options={FLAG_CHOICES}
          onChange={(flagged) => changeFilters({ flagged })}
        />
        <TimeFilter />
      </div>
    </section>
  );
}
