// Every source is studied on a grid with this beam, whatever telescope saw it.

/** The beam's full width at half maximum. */
export const BEAM_PX = 3;
export const BEAM_SIGMA_PX = BEAM_PX / Math.sqrt(8 * Math.LN2);
/** The sum of the pixels of a point source whose peak is 1. */
export const BEAM_AREA_PX = 2 * Math.PI * BEAM_SIGMA_PX ** 2;
