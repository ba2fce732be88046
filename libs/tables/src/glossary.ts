import type { Column, ColumnType } from './table.js';

type Meaning = Omit<Column, 'name' | 'type'>;

const MEANINGS: Record<string, Meaning> = {
  id: { description: "The sender's id of the source", ucd: 'meta.id;meta.main' },
  ra: { description: 'ICRS right ascension', unit: 'deg', ucd: 'pos.eq.ra;meta.main' },
  dec: { description: 'ICRS declination', unit: 'deg', ucd: 'pos.eq.dec;meta.main' },
  status: { description: 'scored, or empty when the cutout held no source' },
  reason: { description: 'Why it has this status' },
  score: { description: 'Higher is more unusual' },
  rarity: { description: 'The share of ordinary sources that score lower' },
  extrapolated: { description: 'The rarity is an estimate, past the calibrated scores' },
  alert: { description: 'Whether it alerted' },
  flags: { description: 'Why the image cannot be trusted' },
  flux_jy: { description: 'Integrated flux density', ucd: 'phot.flux.density;em.radio' },
  peak_jy_per_beam: { description: 'Peak brightness', ucd: 'phot.flux.density.sb;stat.max' },
  size_arcsec: { description: 'Largest extent', ucd: 'phys.angSize' },
  snr: { description: 'The peak over the noise', ucd: 'stat.snr' },
  explanation: { description: 'Why it stands out' },
  resembles: { description: 'The known odd kind that it is most like' },
  matches: { description: 'Entries of the known catalogues at its position' },
  label: { description: "A reviewer's verdict" },
  note: { description: "A reviewer's text", ucd: 'meta.note' },
  reviewer: { description: 'Who gave the label or the note' },
  model: { description: 'The model that scored it' },
  observed_at: { description: 'Time of observation, UTC', ucd: 'time.epoch' },
  scored_at: { description: 'Time of scoring, UTC', ucd: 'time.processing' },
  observation_id: { description: 'Its key in /api/sources' },
};

/** So that a column of the user's own, such as `offset_arcsec`, has its unit too. */
const UNITS_BY_ENDING = Object.entries({
  _arcsec: 'arcsec',
  _arcmin: 'arcmin',
  _deg: 'deg',
  _jy: 'Jy',
  _mjy: 'mJy',
  _jy_per_beam: 'Jy/beam',
});

/** A column of an exported table, with the unit and the meaning that its name has in the history. */
export function namedColumn(name: string, type: ColumnType): Column {
  const key = name.toLowerCase();
  const meaning = Object.hasOwn(MEANINGS, key) ? MEANINGS[key] : {};
  const unit = meaning.unit ?? UNITS_BY_ENDING.find(([ending]) => key.endsWith(ending))?.[1];
  const isQuantity = type !== 'text' && type !== 'boolean';
  return { name, type, ...meaning, unit: isQuantity ? unit : undefined };
}
