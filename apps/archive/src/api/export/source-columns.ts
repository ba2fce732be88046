import type { MatchRow, SourceRow } from '#history';
import { type Cell, type Column, type ColumnType, namedColumn, type Row } from '#tables';

export interface SourceColumn extends Column {
  cellOf: (source: SourceRow) => Cell;
}

const column = (name: string, type: ColumnType, cellOf: SourceColumn['cellOf']): SourceColumn => ({
  ...namedColumn(name, type),
  cellOf,
});

const describeMatch = ({ catalogue, name, separationArcsec }: MatchRow): string =>
  `${catalogue}: ${name} (${separationArcsec.toFixed(1)} arcsec)`;

/** Named as in SQL. Lists are joined into text, which every format and spreadsheet can hold. */
export const SOURCE_COLUMNS = [
  column('id', 'text', (source) => source.id),
  column('ra', 'number', (source) => source.ra),
  column('dec', 'number', (source) => source.dec),
  column('rarity', 'number', (source) => source.rarity),
  column('extrapolated', 'boolean', (source) => source.extrapolated),
  column('score', 'number', (source) => source.score),
  column('alert', 'boolean', (source) => source.alert),
  column('flux_jy', 'number', (source) => source.fluxJy),
  column('peak_jy_per_beam', 'number', (source) => source.peakJyPerBeam),
  column('size_arcsec', 'number', (source) => source.sizeArcsec),
  column('snr', 'number', (source) => source.snr),
  column('explanation', 'text', (source) => source.explanation),
  column('resembles', 'text', (source) => source.resembles),
  column('matches', 'text', (source) => source.matches.map(describeMatch).join('; ')),
  column('label', 'text', (source) => source.label),
  column('note', 'text', (source) => source.note),
  column('reviewer', 'text', (source) => source.reviewer),
  column('status', 'text', (source) => source.status),
  column('reason', 'text', (source) => source.reason),
  column('flags', 'text', (source) => source.flags.join(' ')),
  column('model', 'text', (source) => source.model),
  column('observed_at', 'text', (source) => source.observedAt),
  column('scored_at', 'text', (source) => source.scoredAt),
  column('observation_id', 'text', (source) => source.observationId),
];

export const rowsOf = (columns: SourceColumn[], sources: SourceRow[]): Row[] =>
  sources.map((source) => columns.map(({ cellOf }) => cellOf(source)));
