export interface Quantity {
  readonly value: number;
  readonly unit: string;
}

export type Target = { readonly atLeast: number } | { readonly atMost: number };

/** One line of the benchmark's table. */
export interface Figure extends Quantity {
  readonly measure: string;
  /** Measured in the same run and in the same unit. The ratio is `value` over this one. */
  readonly baseline?: { readonly name: string; readonly value: number };
  /** For the ratio if there is a baseline, else for the value. */
  readonly target?: Target;
}

/** What a file in measures/ exports as `measure`. */
export type Measure = () => Promise<Figure[]>;

export const COLUMNS = ['measure', 'figure', 'baseline', 'ratio', 'target', 'met'] as const;

export function toRow(figure: Figure): Record<(typeof COLUMNS)[number], string> {
  const { measure, value, unit, baseline, target } = figure;
  const judged = baseline ? value / baseline.value : value;
  return {
    measure,
    figure: `${rounded(value)} ${unit}`,
    baseline: baseline ? `${rounded(baseline.value)} ${unit} (${baseline.name})` : '',
    ratio: baseline ? `${rounded(judged)}×` : '',
    target: target ? `${bound(target)}${baseline ? '×' : ` ${unit}`}` : '',
    met: target ? verdict(judged, target) : '',
  };
}

function bound(target: Target): string {
  return 'atLeast' in target ? `≥ ${target.atLeast}` : `≤ ${target.atMost}`;
}

function verdict(value: number, target: Target): string {
  return ('atLeast' in target ? value >= target.atLeast : value <= target.atMost) ? 'yes' : 'NO';
}

function rounded(value: number): string {
  return value.toLocaleString('en', { maximumSignificantDigits: 3 });
}
