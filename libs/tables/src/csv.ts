import { type Batches, type Cell, type Column, textOf } from './table.js';

export function csvCell(cell: Cell): string {
  // A spreadsheet runs text that starts like a formula, unless an apostrophe comes first.
  const isFormula = typeof cell === 'string' && /^(\s*[=+\-@]|[\t\r])/.test(cell);
  const text = isFormula ? `'${cell}` : textOf(cell);
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export async function* writeCsv(
  columns: readonly Column[],
  batches: Batches,
): AsyncGenerator<string> {
  yield line(columns.map(({ name }) => name));
  for await (const rows of batches) yield rows.map(line).join('');
}

const line = (cells: readonly Cell[]): string => `${cells.map(csvCell).join(',')}\n`;
