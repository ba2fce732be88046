/** What each term on the page means, for a reader who has not opened the manual. */
export const GLOSSARY = {
  rarity:
    'The share of ordinary sources that score lower. 0.99 means that 1 in 100 scores as high.',
  odds: 'How often an ordinary source scores this high: the rarity, put another way.',
  extrapolated:
    'The score is beyond those of the ordinary sources that the model has seen, so the odds are an estimate. Trust their order more than their size.',
  score:
    'How isolated the source is among ordinary ones with similar shapes. Higher is more unusual. Its scale differs between models; rarity does not.',
  alert: 'The score passed the threshold and no flag was raised, so subscribers were told.',
  flags:
    'A flag says why an image cannot be trusted, such as a source at its edge. A flagged source never alerts.',
  resembles:
    'The known kind of odd source that this one is most like. A hint, not a classification.',
  flux: 'The total flux density inside the source’s outline.',
  peak: 'The brightest pixel inside the source’s outline.',
  size: 'The largest angular extent of the source’s outline.',
  snr: 'Signal to noise: the source’s peak over the noise of the image.',
  noise: 'The standard deviation of the background, as the detector took it.',
  beam: 'The resolution: the full width at half maximum of a point source, as the mean of its two axes.',
  rescored: 'A retraining gave the model new filters, and this source was scored again with them.',
  resampling: 'What was done to bring the image to the scale at which shapes are compared.',
  model: 'The filters and the reference set of ordinary sources that gave this score.',
  observed: 'When the image was taken, as the sender or its header said.',
  scored: 'When the monitor gave the score.',
  id: 'The name that the sender gave the source.',
  icrs: 'The International Celestial Reference System, which agrees with J2000 to well under 0.1″.',
  filter:
    'A COSFIRE filter: a pattern of bright ridges and dark gaps, which is tried at every place and angle on the source.',
  feature: 'One of the numbers that describe a source’s shape: a filter’s response or a measure.',
  here: 'The feature’s value for this source.',
  expected: 'The feature’s mean among the model’s ordinary sources with the most similar shapes.',
  neighbours:
    'The most similar sources in the history that are not rare, flagged or labelled as odd. Compare them to see what sets this one apart.',
  threshold: 'The score above which a source alerted at the time.',
  givenBeam: 'The beam’s full width at half maximum. Used only if the file gives none.',
  departure:
    'The difference from the neighbours, in units of the feature’s spread among ordinary sources.',
  distance: 'How far apart two sources’ shapes are, over all features. 0 is the same shape.',
  outline: 'The edge of what was taken as the source. Emission outside it played no part.',
  contours: 'Lines that double from 3σ, or from 1/32 of the peak on a cleaned image.',
  cleaned:
    'What the filters were run on: the source alone, without background, with its peak scaled to 1.',
  optical: 'The optical or infrared sky from an outside service, under the radio contours.',
  zoom: 'Show the source closely, or all that is kept of its image.',
  stretch: 'How brightness is spread over the colours. asinh and log bring out faint emission.',
  colours: 'The colour map.',
  cut: 'The brightness that gets the last colour. Lower it to see faint wings.',
  matches: 'Rows of the monitor’s catalogues of known sources that lie on this source.',
  known: 'Whether a source matches a row in the monitor’s catalogues of known sources.',
  earlier: 'Other images in the history that show the same position, such as overlapping fields.',
  label:
    'A reviewer’s verdict. Labels guide the order “More like my interesting ones” and the next refresh.',
  order:
    'What comes first. “Rarest first” puts flagged sources last. “More like my interesting ones” lists unlabelled sources only.',
  time: 'When a source was scored or observed.',
  search:
    'A position in degrees or sexagesimal gives a cone. Other text is looked for in ids, in any case.',
  reviewer: 'Stored with your labels, and remembered by this browser. Optional.',
  map: 'Sources with similar shapes lie close together. The axes, and long distances, mean nothing.',
  throughput: 'Sources stored in a second, over the last ten seconds.',
  lag: 'Cutouts that wait to be scored, and scores that wait to be stored.',
  empty:
    'A cutout is empty when no source is found at its position, and rejected when it cannot be read.',
  scorer: 'A process that scores cutouts. All should use the live model.',
  recipe: 'The settings with which a model cleans and describes an image.',
  references: 'The ordinary sources that a model compares new ones with.',
  refresh:
    'A refresh renews the model’s ordinary sources from your stream. One that fails its checks is held back.',
};

export type TermName = keyof typeof GLOSSARY;

const FLAGS = new Map([
  ['edge', 'The source reaches the edge of the image, so part of it may be missing.'],
  ['blanked', 'Blank pixels touch the source, so part of it may be missing.'],
  ['faint', 'The source is too close to the noise for its shape to be trusted.'],
  ['duplicate', 'An earlier row of the same field lies on this galaxy, and stands for it.'],
  [
    'ripples',
    'The emission is a wave of crests and troughs, as a bright source leaves in an image.',
  ],
  ['no-beam', 'The image gives no beam, so its resolution is unknown. Give one with --beam.'],
  ['off-position', 'The emission that was measured is not at the given position.'],
]);

export const explainFlag = (flag: string): string =>
  FLAGS.get(flag) ?? 'The image cannot be trusted.';

const BEAM_ORIGINS = new Map([
  ['header', 'from the header'],
  ['beams-table', 'from the BEAMS table'],
  ['comment', 'from a comment in the header'],
  ['given', 'as given by the sender or --beam'],
  ['estimated', 'estimated from the image'],
]);

export const explainBeamOrigin = (origin: string): string => BEAM_ORIGINS.get(origin) ?? origin;
