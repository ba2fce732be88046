import { queryString } from '../routing/address.js';

interface OutsideLink {
  name: string;
  url: string;
}

const SEARCH_RADIUS_ARCMIN = 1;

/** What other archives know of a position. The page only links to them. */
export function outsideLinks(raDegrees: number, decDegrees: number): OutsideLink[] {
  const ra = raDegrees.toFixed(6);
  const dec = decDegrees.toFixed(6);
  const signedDec = dec.startsWith('-') ? dec : `+${dec}`;
  const simbad = {
    Coord: `${ra} ${signedDec}`,
    Radius: SEARCH_RADIUS_ARCMIN,
    'Radius.unit': 'arcmin',
  };
  const ned = {
    search_type: 'Near Position Search',
    in_csys: 'Equatorial',
    in_equinox: 'J2000',
    ra: `${ra}d`,
    dec: `${signedDec}d`,
    radius: SEARCH_RADIUS_ARCMIN,
  };
  const legacy = { ra, dec, zoom: 14, mark: `${ra},${dec}` };
  return [
    { name: 'SIMBAD', url: `https://simbad.cds.unistra.fr/simbad/sim-coo${queryString(simbad)}` },
    { name: 'NED', url: `https://ned.ipac.caltech.edu/conesearch${queryString(ned)}` },
    { name: 'Legacy Survey', url: `https://www.legacysurvey.org/viewer${queryString(legacy)}` },
  ];
}
