import type { CosfireSettings, FilterBank, FilterTuple } from './bank.js';

/** Far above any use, and within what the search's 16-bit lanes can hold. */
const MOST_PX = 1024;
const MOST_TUPLES = 4096;

/** Throws, naming the cause, for a bank that cannot be searched. Banks may come from a user's file. */
export function checkBank({ settings, filters }: FilterBank): void {
  const { sigma, threshold, blurBase, blurSlope, orientations } = settings;
  const valid = {
    sigma: sigma > 0 && sigma <= MOST_PX,
    threshold: threshold >= 0 && threshold <= 1,
    blurBase: blurBase >= 0 && blurBase <= MOST_PX,
    blurSlope: blurSlope >= 0 && blurSlope <= 1,
    orientations: Number.isInteger(orientations) && orientations >= 1 && orientations <= 360,
  };
  for (const name of Object.keys(valid) as (keyof typeof valid)[]) {
    if (!valid[name]) throw new RangeError(`the filter bank's ${name} cannot be ${settings[name]}`);
  }
  filters.forEach((filter, index) => {
    const fault = faultOf(filter, settings);
    if (fault) throw new RangeError(`filter ${index} ${fault}`);
  });
}

function faultOf(filter: readonly FilterTuple[], settings: CosfireSettings): string | undefined {
  if (filter.length === 0 || filter.length > MOST_TUPLES) return `has ${filter.length} tuples`;
  for (const [rho, phiDegrees, sigma, polarity] of filter) {
    if (!(rho >= 0 && rho <= MOST_PX)) return `has a radius of ${rho}`;
    if (!Number.isFinite(phiDegrees)) return `has an angle of ${phiDegrees}`;
    if (sigma !== settings.sigma) return `has σ = ${sigma} in a bank of σ = ${settings.sigma}`;
    if (!['on', 'off'].includes(polarity)) return `has the polarity ${JSON.stringify(polarity)}`;
  }
  return undefined;
}
