import { mean } from '#detector';

export const SETS = ['first-fits', 'first-png'];

export function printRow(cells: readonly string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

export function printHeader(titles: readonly string[]): void {
  console.log();
  printRow(titles);
  printRow(titles.map(() => '---'));
}

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

export const seedsUpTo = (count: number): number[] =>
  Array.from({ length: count }, (_, index) => index + 1);

/** Spearman's. Tied values share the lowest of their ranks. */
export function rankCorrelation(a: readonly number[], b: readonly number[]): number {
  const [first, second] = [a, b].map((values) => {
    const ranks = values.map((value) => values.filter((other) => other < value).length);
    const middle = mean(ranks);
    return ranks.map((rank) => rank - middle);
  });
  const product = (x: number[], y: number[]): number => mean(x.map((value, i) => value * y[i]));
  return product(first, second) / Math.sqrt(product(first, first) * product(second, second));
}
