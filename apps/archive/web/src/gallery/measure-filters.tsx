import type { VNode } from 'preact';
import { changeFilters } from '../routing/route.js';
import { FieldName } from '../ui/tooltip.js';
import type { Filters } from './filters.js';

/** `perUnit` takes the address's value to the one that is typed. */
const RANGES = [
  { label: 'Flux (mJy)', term: 'flux', ends: ['minFluxJy', 'maxFluxJy'], perUnit: 1000 },
  { label: 'Size (″)', term: 'size', ends: ['minSizeArcsec', 'maxSizeArcsec'], perUnit: 1 },
  { label: 'Signal to noise', term: 'snr', ends: ['minSnr', 'maxSnr'], perUnit: 1 },
] as const;

const END_NAMES = ['from', 'to'];

/** Without the digits that scaling a decimal fraction leaves behind. */
const tidy = (value: number): string =>
  Number.isNaN(value) ? '' : String(Number(value.toPrecision(12)));

export function MeasureFilters(filters: Filters): VNode {
  return (
    <>
      {RANGES.map(({ label, term, ends, perUnit }) => (
        <div key={term} class="field range">
          <FieldName term={term}>{label}</FieldName>
          <div>
            {ends.map((name, end) => (
              <input
                key={`${name} ${filters[name]}`}
                type="number"
                min={0}
                step="any"
                aria-label={`${label} ${END_NAMES[end]}`}
                placeholder={END_NAMES[end]}
                defaultValue={tidy((filters[name] ?? NaN) * perUnit)}
                onChange={({ currentTarget }) =>
                  changeFilters({ [name]: tidy(currentTarget.valueAsNumber / perUnit) })
                }
              />
            ))}
          </div>
        </div>
      ))}
    </>
  );
}
