import { computed } from '@preact/signals';
import { choiceParam, numberParam } from '../routing/params.js';
import { route } from '../routing/route.js';
import { COLOUR_MAPS, type ColourMap } from './colour-maps.js';
import { STRETCHES, type Stretch } from './stretch.js';

export interface Display {
  stretch: Stretch;
  colours: ColourMap;
  /** The share of the peak that is drawn brightest. */
  cut: number;
  contours: boolean;
  /** Shows what the detector made of a source, in place of its own pixels. */
  cleaned: boolean;
}

export const STRETCH_NAMES = Object.keys(STRETCHES) as Stretch[];
export const COLOUR_MAP_NAMES = Object.keys(COLOUR_MAPS) as ColourMap[];
export const LOWEST_CUT = 0.001;

/** How cutouts are drawn. It lives in the address, so a link shows what its sender saw. */
export const display = computed((): Display => {
  const { params } = route.value;
  return {
    stretch: choiceParam(params.stretch, STRETCH_NAMES) ?? 'asinh',
    colours: choiceParam(params.colours, COLOUR_MAP_NAMES) ?? 'inferno',
    cut: numberParam(params.cut, LOWEST_CUT, 1) ?? 1,
    contours: params.contours === 'on',
    cleaned: params.image === 'cleaned',
  };
});
