import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { formatValue } from '../format/numbers.js';
import { parsePosition } from '../format/position.js';
import type { Params } from '../routing/address.js';
import { changeFilters, route } from '../routing/route.js';
import { Select, type Option } from '../ui/select.js';
import { FieldName } from '../ui/tooltip.js';
import { useKeys } from '../ui/use-keys.js';
import { coneParams, degreesParam, NO_CONE, readCone, type Cone } from './filters.js';

const USUAL_RADII_ARCMIN = [1, 5, 15, 30, 60, 120, 300, 600, 1800];
const FIRST_RADIUS_DEGREES = 1;

const formatRadius = (degrees: number): string =>
  degrees < 1 ? `${formatValue(60 * degrees)}′` : `${formatValue(degrees)}°`;

function RadiusSelect({ radius }: Cone): VNode {
  const radii = [...USUAL_RADII_ARCMIN.map((arcmin) => arcmin / 60), radius].sort((a, b) => a - b);
  const options = [...new Set(radii.map(degreesParam))].map((value): Option => [
    value,
    formatRadius(Number(value)),
  ]);
  return (
    <Select
      label="Within"
      value={degreesParam(radius)}
      options={options}
      onChange={(radius) => changeFilters({ radius })}
    />
  );
}

/** What reads as a position is a cone, and anything else is part of an id. */
function searchParams(text: string, radius = FIRST_RADIUS_DEGREES): Params {
  const position = parsePosition(text);
  if (position) return { id: undefined, search: undefined, ...coneParams({ ...position, radius }) };
  return { id: undefined, search: text.trim(), ...NO_CONE };
}

export function SearchForm(): VNode {
  const { params } = route.value;
  const cone = readCone(params);
  const input = useRef<HTMLInputElement>(null);
  useKeys({ '/': () => input.current?.select() });
  return (
    <>
      <label class="field search">
        <FieldName term="search">Position or id</FieldName>
        <input
          ref={input}
          type="text"
          enterkeyhint="search"
          spellcheck={false}
          autocapitalize="off"
          placeholder="150.1 +2.2 or 10:00:24 +02:12"
          defaultValue={cone ? `${cone.ra} ${cone.dec}` : (params.search ?? params.id)}
          onChange={({ currentTarget }) =>
            changeFilters(searchParams(currentTarget.value, cone?.radius))
          }
          onKeyDown={({ key }) => (key === 'Enter' || key === 'Escape') && input.current?.blur()}
        />
      </label>
      {cone && <RadiusSelect {...cone} />}
    </>
  );
}
