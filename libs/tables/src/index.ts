export { csvCell, writeCsv } from './csv.js';
export { writeFitsTable } from './fits-table.js';
export { namedColumn } from './glossary.js';
export type { Batches, Cell, Column, ColumnType, Row } from './table.js';
export { errorVoTable, writeVoTable } from './votable.js';
