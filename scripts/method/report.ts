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
