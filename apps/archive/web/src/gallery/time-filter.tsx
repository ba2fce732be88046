import type { VNode } from 'preact';
import { changeFilters, route } from '../routing/route.js';
import { Select, type Option } from '../ui/select.js';
import { readFilters, RECENT, timeWindow } from './filters.js';

const CHOICES: Option[] = [
  ['', 'Any time'],
  ...[...RECENT].map(([name, { text }]): Option => [name, text]),
  ['between', 'Between…'],
];

function TimeField({ label, name, time }: { label: string; name: string; time?: string }): VNode {
  return (
    <label class="field">
      <span>{label}</span>
      <input
        type="datetime-local"
        max="9999-12-31T23:59"
        defaultValue={time?.slice(0, 16)}
        onChange={({ currentTarget: { value, validity } }) => {
          if (!validity.badInput) changeFilters({ [name]: value && `${value}Z` });
        }}
      />
    </label>
  );
}

export function TimeFilter(): VNode {
  const { since = '', until } = readFilters(route.value.params);
  const isFixed = until !== undefined || (since !== '' && !RECENT.has(since));

  const choose = (choice: string): void => {
    if (choice !== 'between') return changeFilters({ since: choice, until: undefined });
    changeFilters({ since: `${timeWindow({ since: since || '24h' }).since?.slice(0, 16)}Z` });
  };
  return (
    <>
      <Select
        label="Scored"
        value={isFixed ? 'between' : since}
        options={CHOICES}
        onChange={choose}
      />
      {isFixed && <TimeField label="From (UTC)" name="since" time={timeWindow({ since }).since} />}
      {isFixed && <TimeField label="To (UTC)" name="until" time={until} />}
    </>
  );
}
