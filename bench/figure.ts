import { PassThrough } from 'node:stream';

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

export interface Form {
  /** Smaller sizes, for a first look. */
  readonly isQuick: boolean;
}

/** What a file in measures/ exports as `measure`. One that takes long yields each figure as it comes. */
export type Measure = (form: Form) => AsyncIterable<Figure> | Promise<Figure[]>;

/** The figures that `work` reports, each as it comes. */
export function reported(
  work: (report: (figure: Figure) => void) => Promise<void>,
): AsyncIterable<Figure> {
  const figures = new PassThrough({ objectMode: true });
  work((figure) => figures.write(figure)).then(
    () => figures.end(),
    (error: Error) => figures.destroy(error),
  );
  return figures;
}

const WIDTHS = { measure: 64, figure: 20, baseline: 42, ratio: 8, target: 11, met: 3 };

const aligned = (cells: string[]): string =>
  Object.values(WIDTHS)
    .map((width, i) => cells[i].padEnd(width))
    .join('  ')
    .trimEnd();

export const HEADING = aligned(Object.keys(WIDTHS));

export function toLine({ measure, value, unit, baseline, target }: Figure): string {
  const judged = baseline ? value / baseline.value : value;
  return aligned([
    measure,
    `${rounded(value)} ${unit}`,
    baseline ? `${rounded(baseline.value)} ${unit} (${baseline.name})` : '',
    baseline ? `${rounded(judged)}×` : '',
    target ? `${bound(target)}${baseline ? '×' : ` ${unit}`}` : '',
    target ? verdict(judged, target) : '',
  ]);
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
