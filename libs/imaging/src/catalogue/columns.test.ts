import { describe, expect, it } from 'vitest';
import { A, near, read } from '../testing/catalogue-lines.js';

describe('a position', () => {
  const FK4 = near(150.87729, 59.75791, 4);
  const CENTRE = near(266.405, -28.936, 3);
  const vo = (systems: string, attributes = '') => [
    `<VOTABLE>${systems}<TABLE><FIELD name="ra" ${attributes}/><FIELD name="dec" ${attributes}/>`,
    '<DATA><TABLEDATA><TR><TD>150</TD><TD>60</TD></TR></TABLEDATA></DATA></TABLE></VOTABLE>',
  ];
  const BOTH = '<COOSYS ID="old" system="eq_FK4"/><COOSYS ID="new" system="ICRS"/>';

  it.each([
    's_ra,s_dec',
    'wavg_ra,wavg_dec',
    'ALPHA_J2000,DELTA_J2000',
    'ALPHAWIN_J2000,DELTAWIN_J2000',
    'raMean,decMean',
    'RA(2000),DEC(2000)',
    '_RA,_DE',
    'X_WORLD,Y_WORLD',
  ])('is found under %s, and not in its errors', async (names) => {
    const { sources } = await read([`ra_err,dec_err,l,b,${names}`, '1,1,2,2,150.5,-0.5']);
    expect(sources).toEqual([A]);
  });

  it.each<[string[], object]>([
    [['# Equinox : 1950.0', '# RA DEC', '150 60'], FK4],
    [['# RADESYS = FK4', 'ra,dec', '150,60'], FK4],
    [['# The positions are B1950', 'ra,dec', '150,60'], FK4],
    [['RA (B1950),Dec (B1950)', '10:00:00,60:00:00'], FK4],
    [['ALPHA_B1950 DELTA_B1950', '150 60'], FK4],
    [['fk4; point(150,60)'], FK4],
    [vo('<COOSYS system="eq_FK4" equinox="B1950"/>'), FK4],
    [vo(BOTH, 'ref="old"'), FK4],
    [vo(BOTH, 'ref="new"'), near(150, 60)],
    [['# epoch = 2015.5', 'ra,dec', '150,60'], near(150, 60)],
    [['ra_rad,dec_rad', `${Math.PI},${-Math.PI / 4}`], near(180, -45)],
    [['l b', '0 0'], CENTRE],
    [['GLON,GLAT', '359:59:59.999,00:00:00'], CENTRE],
    [['# frame: galactic', 'lon,lat', '0,0'], CENTRE],
    [['# frame: icrs', 'lon,lat', '150,60'], near(150, 60)],
    [['galactic', 'circle(0,0,0)'], CENTRE],
  ])('follows the unit and frame of %j', async (lines, position) => {
    expect(await read(lines)).toEqual({ sources: [position], badRows: [], warnings: [] });
  });

  it('is galactic under lon and lat, with a warning, unless they are named as RA and Dec', async () => {
    expect(await read(['lon,lat', '0,0'])).toMatchObject({
      sources: [CENTRE],
      warnings: [expect.stringContaining('--ra-column lon --dec-column lat')],
    });
    const named = await read(['lon,lat', '150,60'], { raColumn: 'lon', decColumn: 'lat' });
    expect(named).toEqual({ sources: [near(150, 60)], badRows: [], warnings: [] });
  });

  it('has a warning if its unit is unknown', async () => {
    const { warnings } = await read(vo('', 'unit="grad"'));
    expect(warnings[0]).toContain('the unit of ra, "grad", is unknown');
  });
});

describe('named columns', () => {
  const LINES = ['My list', 'tag;name;east;north;ra;dec;flux', 'A;x;150.5;-0.5;1;2;0.25'];

  it('outrank the recognised ones', async () => {
    const options = { raColumn: 'East', decColumn: 'north', idColumn: 'tag' };
    expect((await read(LINES, options)).sources).toEqual([{ name: 'A', ...A }]);
  });

  it('are numbers where there is no header', async () => {
    const options = { raColumn: '2', decColumn: '3', idColumn: '1' };
    expect((await read(['A 150.5 -0.5'], options)).sources).toEqual([{ name: 'A', ...A }]);
  });

  it('must exist, unless they are meant for another catalogue', async () => {
    for (const options of [{ raColumn: 'x' }, { idColumn: 'x' }, { carryColumns: ['x'] }]) {
      await expect(read(LINES, options)).rejects.toThrow(
        'no column "x"; its columns are tag, name, east',
      );
    }
    expect(await read(LINES, { raColumn: 'x', mayLackColumns: true })).toMatchObject({
      sources: [{ ra: 1, dec: 2 }],
      warnings: [expect.stringContaining('no column "x"')],
    });
  });

  it('are carried on request', async () => {
    const carried = async (carryColumns: string[] | true) =>
      (await read(LINES, { carryColumns })).sources[0].columns;
    expect(await carried(['FLUX', 'tag'])).toEqual({ flux: '0.25', tag: 'A' });
    expect(Object.keys((await carried(true))!)).toHaveLength(7);
  });
});
