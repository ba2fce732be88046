import { rgb, type RGBColor } from 'd3-color';
import {
  interpolateCubehelixDefault,
  interpolateInferno,
  interpolateViridis,
} from 'd3-scale-chromatic';

const SHADES = 256;

const sample = (interpolate: (share: number) => string): RGBColor[] =>
  Array.from({ length: SHADES }, (_, shade) => rgb(interpolate(shade / (SHADES - 1))));

const grey = (share: number): string => rgb(255 * share, 255 * share, 255 * share).toString();

export const COLOUR_MAPS = {
  inferno: sample(interpolateInferno),
  viridis: sample(interpolateViridis),
  cubehelix: sample(interpolateCubehelixDefault),
  grey: sample(grey),
  negative: sample(grey).reverse(),
};

export type ColourMap = keyof typeof COLOUR_MAPS;

export const colourAt = (map: ColourMap, share: number): RGBColor =>
  COLOUR_MAPS[map][Math.round(share * (SHADES - 1))];

/** The colour of lines and text that stand out on a map's background. */
export const inkFor = (map: ColourMap): string => (map === 'negative' ? '#14305c' : '#e8f1ff');

/** The colour of a map's background. */
export const skyFor = (map: ColourMap): string => colourAt(map, 0).toString();
