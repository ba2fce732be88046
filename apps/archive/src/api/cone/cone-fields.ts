import type { SourceRow } from '#history';
import { toMjd } from './mjd.js';
import type { Field } from './votable.js';

type SourceField = Field<SourceRow>;

function field(
  name: string,
  datatype: SourceField['datatype'],
  description: string,
  rest: Partial<SourceField> = {},
): SourceField {
  const cellOf = (row: SourceRow): string | number | boolean | null =>
    row[name as Exclude<keyof SourceRow, 'flags' | 'matches'>];
  return { name, datatype, description, cellOf, ...rest };
}

export const CONE_FIELDS: SourceField[] = [
  field('id', 'char', "The sender's id; for its further observations, with #seq", {
    ucd: 'ID_MAIN',
  }),
  field('ra', 'double', 'ICRS right ascension', { ucd: 'POS_EQ_RA_MAIN', unit: 'deg' }),
  field('dec', 'double', 'ICRS declination', { ucd: 'POS_EQ_DEC_MAIN', unit: 'deg' }),
  field('mjd', 'double', 'Time of observation or, if that is unknown, of scoring', {
    ucd: 'time.epoch;meta.main',
    unit: 'd',
    cellOf: (row) => toMjd(row.observedAt ?? row.scoredAt),
  }),
  field('status', 'char', 'scored, or empty when the cutout held no source'),
  field('score', 'double', 'Higher is more unusual'),
  field('rarity', 'double', 'The share of ordinary sources that score lower'),
  field('alert', 'boolean', 'Whether it alerted'),
  field('label', 'char', "A reviewer's verdict"),
  field('model', 'char', 'The model that scored it'),
  field('observation_id', 'char', 'Its key in /api/sources', {
    cellOf: (row) => row.observationId,
  }),
];

/** The standard wants no id twice in a table, and a source may have been observed twice. */
export function withUniqueIds(rows: SourceRow[]): SourceRow[] {
  const taken = new Set<string>();
  return rows.map((row) => {
    const id = taken.has(row.id) ? `${row.id}#${row.seq}` : row.id;
    taken.add(id);
    return { ...row, id };
  });
}
