const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
const rough = new Intl.NumberFormat('en', { maximumSignificantDigits: 2 });
const fine = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

export const formatCount = (count: number): string => whole.format(count);

export const formatCompact = (count: number): string => compact.format(count);

export const formatPercent = (share: number): string => `${rough.format(100 * share)}%`;

export function formatValue(value: number): string {
  const size = Math.abs(value);
  const text =
    size !== 0 && (size < 1e-3 || size >= 1e6) ? value.toExponential(2) : fine.format(value);
  return text.replaceAll('-', '−');
}

export const formatSigmas = (sigmas: number): string =>
  `${sigmas < 0 ? '−' : '+'}${Math.abs(sigmas).toFixed(1)}σ`;

export const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

const MOST_RARITY_DECIMALS = 6;

/** Rarities crowd against 1, so each gets the decimals that tell it from its neighbours there. */
export function formatRarity(rarity: number): string {
  const decimals = Math.min(
    MOST_RARITY_DECIMALS,
    Math.max(3, Math.ceil(-Math.log10(1 - rarity)) + 1),
  );
  const shown = rarity < 1 ? Math.min(rarity, 1 - 10 ** -decimals) : rarity;
  return shown.toFixed(rarity < 1 ? decimals : 3);
}

const LONGEST_ODDS = 1e6;

/** How often an ordinary source scores as high, in words. An estimate is marked with ≈. */
export function formatOdds(rarity: number, extrapolated = false): string {
  if (rarity < 0.5) return 'common';
  const odds = 1 / (1 - rarity);
  if (odds > LONGEST_ODDS) return 'off the scale';
  return `${extrapolated ? '≈ ' : ''}1 in ${rough.format(Math.round(odds))}`;
}
