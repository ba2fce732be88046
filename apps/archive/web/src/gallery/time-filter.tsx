import type { VNode } from 'preact';
import { changeFilters, route } from '../routing/route.js';
import { Select, type Option } from '../ui/select.js';
import { NO_TIMES, readFilters, RECENT, timeWindow, type Filters } from './filters.js';

type TimeName = keyof typeof NO_TIMES;

const SCORED_CHOICES: Option[] = [
  ['', 'Any time'],
  ...[...RECENT].map(([name, { text }]): Option => [name, text]),
  ['scored', 'Scored between…'],
];
const ALL_CHOICES: Option[] = [...SCORED_CHOICES, ['observed', 'Observed between…']];

const ENDS: Record<string, [from: TimeName, to: TimeName] | undefined> = {
  scored: ['since', 'until'],
  observed: ['observedSince', 'observedUntil'],
};

/** To the minute, as a time field holds it. */
const fieldText = (time?: string): string | undefined => time?.slice(0, 16);

function TimeField({ label, name, time }: { label: string; name: TimeName; time?: string }): VNode {
  return (
    <label class="field">
      <span>{label}</span>
      <input
        type="datetime-local"
        max="9999-12-31T23:59"
        defaultValue={fieldText(time)}
        onChange={({ currentTarget: { value, validity } }) => {
          if (!validity.badInput) changeFilters({ [name]: value && `${value}Z` });
        }}
      />
    </label>
  );
}

function choiceOf({ since = '', until, observedSince, observedUntil }: Filters): string {
  if (observedSince ?? observedUntil) return 'observed';
  return until !== undefined || (since !== '' && !RECENT.has(since)) ? 'scored' : since;
}

function choose(choice: string): void {
  const [from] = ENDS[choice] ?? [];
  const yesterday = `${fieldText(timeWindow({ since: '24h' }).since)}Z`;
  changeFilters({ ...NO_TIMES, ...(from ? { [from]: yesterday } : { since: choice }) });
}

/** The overview counts by the time of scoring alone, so it asks for `scoredOnly`. */
export function TimeFilter({ scoredOnly }: { scoredOnly?: true }): VNode {
  const filters = readFilters(route.value.params);
  const choice = choiceOf(scoredOnly ? { since: filters.since, until: filters.until } : filters);
  const times = { ...filters, ...timeWindow(filters) };
  return (
    <>
      <Select
        label="Time"
        term="time"
        value={choice}
        options={scoredOnly ? SCORED_CHOICES : ALL_CHOICES}
        onChange={choose}
      />
      {ENDS[choice]?.map((name, end) => (
        <TimeField
          key={name}
          label={end === 0 ? 'From (UTC)' : 'To (UTC)'}
          name={name}
          time={times[name]}
        />
      ))}
    </>
  );
}
