import { rgb } from 'd3-color';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { CutoutCanvas } from '../cutout/cutout-canvas.js';
import { display } from '../cutout/display.js';
import { colourPixels, type View } from '../cutout/paint.js';
import type { Picture, Raster, TellingFilter } from '../cutout/picture.js';
import { formatSigmas } from '../format/numbers.js';
import { GLOSSARY } from '../ui/glossary.js';
import { hint, Term } from '../ui/tooltip.js';
import { Annotations } from '../viewer/annotations.js';

// The colours of `.ridge` and `.gap` in the style sheet.
const RIDGE = rgb('#ffc04d');
const GAP = rgb('#5fb4ff');

function Pattern({ raster }: { raster: Raster }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const strongest = raster.pixels.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const colours = colourPixels(raster, (value) => {
      const { r, g, b } = value > 0 ? RIDGE : GAP;
      const share = Math.abs(value) / strongest;
      return { r: r * share, g: g * share, b: b * share };
    });
    canvas.current?.getContext('2d')?.putImageData(colours, 0, 0);
  }, [raster]);
  const { width, height } = raster;
  return (
    <span class="cutout pattern">
      <canvas ref={canvas} width={width} height={height} role="img" aria-label="Its pattern" />
    </span>
  );
}

/** A name's brackets say what the filter was learnt from, which would read as a verdict here. */
function FilterName({ name }: { name: string }): VNode {
  const [, short = name, origin] = /^(.*) \((.*)\)$/.exec(name) ?? [];
  const text = `Learnt from: ${origin}. It responds to any shape that has this pattern.`;
  return <span {...(origin && hint(text))}>{short}</span>;
}

interface Props {
  picture: Picture;
  filters: TellingFilter[];
  /** The one that is also drawn on the large picture. */
  chosen?: TellingFilter;
  onChoose: (filter?: TellingFilter) => void;
}

/** Each filter that sets the source apart: what it looks for, beside where it found that. */
export function TellingFilters({ picture, filters, chosen, onChoose }: Props): VNode {
  const view: View = {
    ...display.value,
    field: picture.closeUp,
    colours: 'grey',
    contours: false,
    smooth: true,
  };
  return (
    <div class="telling-filters">
      <h3>
        <Term name="filter">Filters</Term> that set it apart, and where each best fits its{' '}
        <span class="key ridge">ridges</span> and <span class="key gap">gaps</span>
      </h3>
      <ul>
        {filters.map((filter, rank) => (
          <li key={rank}>
            <button
              aria-pressed={filter === chosen}
              onClick={() => onChoose(filter === chosen ? undefined : filter)}
            >
              <Pattern raster={filter.picture} />
              <span class="cutout">
                <CutoutCanvas picture={picture} view={view} description="Where it responds" />
                <Annotations picture={picture} field={view.field} spots={filter.spots} />
              </span>
              <span class="caption">
                <FilterName name={filter.name} />
                <b {...hint(GLOSSARY.departure)}>{formatSigmas(filter.sigmas)}</b>
              </span>
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}
