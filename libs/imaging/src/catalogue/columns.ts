import type { CatalogueColumns } from './source.js';
import { frameOfColumn, isModern } from './stated-frame.js';
import type { Column } from './table.js';

// Best first, in lower case and without punctuation. PyBDSF has RA, DEC, Source_Name and Source_id;
// Aegean ra, dec, ra_str, dec_str and uuid; Selavy ra_deg_cont, ra_hms_cont and component_name.
const SUFFIXES = ['', 'deg', 'degcont', 'j2000', 'icrs', '2000', 'degrees'];
const RA_NAMES = [
  ...SUFFIXES.map((suffix) => `ra${suffix}`),
  ...['rightascension', 'alphaj2000', 'rahmscont', 'rahms', 'rastr', 'rahours', 'rahr', 'rarad'],
];
const DEC_NAMES = [
  ...SUFFIXES.flatMap((suffix) => [`dec${suffix}`, `de${suffix}`]),
  ...['declination', 'decl', 'deltaj2000', 'decdmscont', 'decdms', 'dedms', 'decstr', 'decrad'],
];
const ID_NAMES = [
  ...['sourcename', 'componentname', 'islandname', 'name', 'iauname', 'designation', 'objectname'],
  ...['id', 'componentid', 'gausid', 'sourceid', 'objid', 'objectid', 'uuid', 'islandid', 'object'],
];
const RARER_ID_NAMES = ['mainid', 'objname', 'srcname', 'srcid', 'runcat', 'number'];
const SIZE_NAME =
  /^(las|(ang|angular|lgz|composite|source)?size|(dc|s|deconv)?maj(or)?(ax|axis)?|fwhmworld)(deg|arcmin|arcsec)?$/;

/** Pairs that differ in one word, such as wavg_ra and wavg_dec, or ALPHAWIN_B1950 and DELTAWIN_B1950. */
const PARTNERS: [RegExp, string[]][] = [
  [/(?<![a-z])ra/, ['dec', 'de', 'decl']],
  [/^alpha(?=.*(j2000|b1950|sky))/, ['delta']],
  [/^x(?=(win)?_world)/, ['y']],
];
const NOT_A_POSITION = /^[ed]_|err|sig|rms|unc|std|off|diff|delta_|pm|min|max|pix|bias/;
const GALACTIC_NAME = /^(l|lii|g(al|alactic)?l(on|ong|ongitude)?(deg)?)$/;
const GALACTIC_PAIRS = [
  ['glon', 'glat'],
  ['glondeg', 'glatdeg'],
  ['gallon', 'gallat'],
  ['gallong', 'gallat'],
  ['galacticlongitude', 'galacticlatitude'],
  ['gall', 'galb'],
  ['gl', 'gb'],
  ['lii', 'bii'],
  ['l', 'b'],
];
const PLAIN_PAIRS = [
  ['lon', 'lat'],
  ['long', 'lat'],
  ['longitude', 'latitude'],
];

/** The columns that give a position. A coordinate is one column, or several for its sexagesimal parts. */
export interface PositionColumns {
  readonly longitude: readonly number[];
  readonly latitude: readonly number[];
  /** VizieR keeps the sign of a declination in a column of its own. */
  readonly sign?: number;
  /** What the names say. `plain` is a longitude and latitude of no named frame. */
  readonly kind: 'equatorial' | 'galactic' | 'plain';
}

/** A name without its case, punctuation and bracketed remarks. */
export const keyOf = (name: string): string =>
  name
    .toLowerCase()
    .replace(/(?<=.)[([][^()[\]]*[)\]]/g, '')
    .replace(/[^a-z\d]/g, '');

/** The column that a user means by a name. */
export function findNamed(columns: readonly Column[], wanted?: string): number | undefined {
  if (wanted === undefined) return undefined;
  const forms = [
    (name: string): string => name,
    (name: string): string => name.toLowerCase(),
    keyOf,
  ];
  return forms
    .map((form) =>
      columns.findIndex(({ name }) => form(name) === form(wanted) && form(name) !== ''),
    )
    .find((index) => index >= 0);
}

/** Looks columns up by key or by UCD, among those that `isEligible` lets through. */
class Finder {
  private readonly keys: string[];

  constructor(
    readonly columns: readonly Column[],
    private readonly isEligible: (column: Column) => boolean = () => true,
  ) {
    this.keys = columns.map((column) => (isEligible(column) ? keyOf(column.name) : ''));
  }

  byKey(...keys: string[]): number | undefined {
    return keys.map((key) => this.keys.indexOf(key)).find((index) => index >= 0);
  }

  byUcd(pattern: RegExp): number | undefined {
    return this.where(({ ucd }) => pattern.test(ucd ?? ''));
  }

  where(test: (column: Column) => boolean): number | undefined {
    const index = this.columns.findIndex((column) => test(column) && this.isEligible(column));
    return index < 0 ? undefined : index;
  }
}

const pair = (
  longitude: number | undefined,
  latitude: number | undefined,
  kind: PositionColumns['kind'] = 'equatorial',
): PositionColumns | undefined =>
  longitude === undefined || latitude === undefined || longitude === latitude
    ? undefined
    : { longitude: [longitude], latitude: [latitude], kind };

/** The columns that were named, or else the best that are recognised: J2000 before any other frame. */
export function findPosition(
  columns: readonly Column[],
  { raColumn, decColumn }: CatalogueColumns = {},
): PositionColumns | undefined {
  const all = new Finder(columns);
  const modern = new Finder(columns, (column) => isModern(frameOfColumn(column) ?? {}));
  const recognised = findEquatorial(modern) ?? findEquatorial(all) ?? findOther(all);
  const [ra, dec] = [findNamed(columns, raColumn), findNamed(columns, decColumn)];
  if (ra === undefined && dec === undefined) return recognised;
  const longitude = ra ?? all.byKey(...RA_NAMES);
  const isGalactic = longitude !== undefined && isGalacticColumn(columns[longitude]);
  return pair(longitude, dec ?? all.byKey(...DEC_NAMES), isGalactic ? 'galactic' : 'equatorial');
}

const isGalacticColumn = ({ name, ucd = '' }: Column): boolean =>
  GALACTIC_NAME.test(keyOf(name)) || /^pos.gal/i.test(ucd);

function findEquatorial(find: Finder): PositionColumns | undefined {
  const ra = find.byKey(...RA_NAMES) ?? find.byUcd(/^pos.eq.ra(;meta\.|_)main$/i);
  const dec = find.byKey(...DEC_NAMES) ?? find.byUcd(/^pos.eq.dec(;meta\.|_)main$/i);
  return (
    pair(ra, dec) ??
    findSexagesimalParts(find) ??
    findPartners(find, PARTNERS, 'equatorial') ??
    pair(ra ?? find.byKey('rah', 'rad'), dec ?? find.byKey('decd', 'ded')) ??
    pair(find.byUcd(/^pos.eq.ra$/i), find.byUcd(/^pos.eq.dec$/i)) ??
    pair(find.byKey('alpha'), find.byKey('delta'))
  );
}

/** RAh, RAm, RAs, DE-, DEd, DEm and DEs, or the like. The seconds and the sign may be absent. */
function findSexagesimalParts(find: Finder): PositionColumns | undefined {
  const parts = (prefixes: string[], units: string[][]): number[] =>
    units.flatMap(
      (names) => find.byKey(...prefixes.flatMap((prefix) => names.map((n) => prefix + n))) ?? [],
    );
  const [minutes, seconds] = [
    ['m', 'mm', 'min'],
    ['s', 'ss', 'sec'],
  ];
  const longitude = parts(['ra'], [['h', 'hh', 'hr', 'hour', 'hours'], minutes, seconds]);
  const latitude = parts(['de', 'dec'], [['d', 'dd', 'deg'], minutes, seconds]);
  if (longitude.length < 2 || latitude.length < 2) return undefined;
  const sign = find.where(({ name }) => /^dec?[_ ]?(-|sign|sgn)$/i.test(name));
  return { longitude, latitude, sign, kind: 'equatorial' };
}

function findPartners(
  find: Finder,
  partners: [RegExp, string[]][],
  kind: PositionColumns['kind'],
): PositionColumns | undefined {
  for (const column of find.columns) {
    const name = column.name.toLowerCase();
    if (NOT_A_POSITION.test(name)) continue;
    for (const [word, others] of partners) {
      if (!word.test(name)) continue;
      const keys = others.map((other) => keyOf(name.replace(word, other)));
      const found = pair(
        find.where((other) => other === column),
        find.byKey(...keys),
        kind,
      );
      if (found) return found;
    }
  }
  return undefined;
}

function findOther(find: Finder): PositionColumns | undefined {
  const first = (pairs: string[][], kind: PositionColumns['kind']): PositionColumns | undefined =>
    pairs.map(([l, b]) => pair(find.byKey(l), find.byKey(b), kind)).find(Boolean);
  return (
    pair(find.byUcd(/^pos.gal(actic)?.lon/i), find.byUcd(/^pos.gal(actic)?.lat/i), 'galactic') ??
    first(GALACTIC_PAIRS, 'galactic') ??
    findPartners(find, [[/(?<=\.)l$/, ['b']]], 'galactic') ??
    first(PLAIN_PAIRS, 'plain') ??
    findPartners(find, [[/(?<![a-z])lon/, ['lat']]], 'plain')
  );
}

export function findId(columns: readonly Column[], idColumn?: string): number | undefined {
  const find = new Finder(columns);
  return (
    findNamed(columns, idColumn) ??
    find.byKey(...ID_NAMES) ??
    find.byUcd(/^(meta\.id;meta\.|id_)main$/i) ??
    find.byKey(...RARER_ID_NAMES)
  );
}

/** The columns that give a largest extent or a major axis. Aegean calls its axes `a` and `b`. */
export function findSizes(columns: readonly Column[]): number[] {
  const keys = columns.map(({ name }) => keyOf(name));
  const hasAxes = ['a', 'b', 'pa'].every((key) => keys.includes(key));
  return keys.flatMap((key, i) => (SIZE_NAME.test(key) || (hasAxes && key === 'a') ? [i] : []));
}
