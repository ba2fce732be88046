import type { SourceRow } from '#history';
import { SOURCE_COLUMNS, type SourceColumn } from '../export/source-columns.js';
import { toMjd } from './mjd.js';

const exported = (name: string, changes: Partial<SourceColumn> = {}): SourceColumn => ({
  ...SOURCE_COLUMNS.find((column) => column.name === name)!,
  ...changes,
});

/** The standard names the first three by older UCDs. */
export const CONE_FIELDS: SourceColumn[] = [
  exported('id', {
    description: "The sender's id; for its further observations, with #seq",
    ucd: 'ID_MAIN',
  }),
  exported('ra', { ucd: 'POS_EQ_RA_MAIN' }),
  exported('dec', { ucd: 'POS_EQ_DEC_MAIN' }),
  {
    name: 'mjd',
    type: 'number',
    description: 'Time of observation or, if that is unknown, of scoring',
    ucd: 'time.epoch;meta.main',
    unit: 'd',
    cellOf: (row) => toMjd(row.observedAt ?? row.scoredAt),
  },
  ...['status', 'score', 'rarity', 'alert', 'label', 'model', 'observation_id']
    .concat('flux_jy', 'peak_jy_per_beam', 'size_arcsec', 'snr', 'explanation', 'matches')
    .map((name) => exported(name)),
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
