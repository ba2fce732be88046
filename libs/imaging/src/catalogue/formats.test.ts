import { describe, expect, it } from 'vitest';
import { A, B, near, read, size } from '../testing/catalogue-lines.js';

const NAMED = [
  { name: 'A', ...A, sizeArcsec: size(36) },
  { name: 'B', ...B },
];
const UNNAMED = [{ ...A, sizeArcsec: size(36) }, B];

describe('the output of', () => {
  it.each<[string, string[], object[]]>([
    [
      'PyBDSF, whose sizes are in degrees',
      [
        '# Equinox : 2000.0 ',
        '',
        '# Source_id Isl_id RA E_RA DEC Maj E_Maj',
        'A 0 150.5 1 -0.5 0.01 1',
        'B 1 15.0 1 45.25 nan 1',
      ],
      NAMED,
    ],
    [
      'Aegean, whose major axis is a',
      ['island,source,ra,dec,a,b,pa,psf_a', '1,0,150.5,-0.5,36,5,0,90', '2,0,15,45.25,-1,-1,0,90'],
      UNNAMED,
    ],
    [
      'Selavy, with empty cells and a remark',
      [
        '#  component_name ra_deg_cont dec_deg_cont maj_axis flag_c4            comment',
        '#                       [deg]        [deg] [arcmin]',
        '                A  150.500000    -0.500000     0.60       0',
        '                B   15.000000    45.250000                0   a poor fit, 5 px',
      ],
      NAMED,
    ],
    [
      'Selavy, with its padding lost',
      [
        '# component_name ra_deg_cont dec_deg_cont maj_axis comment',
        'A 150.5 -0.5 36',
        'B 15 45.25 0 a poor fit',
      ],
      NAMED,
    ],
    [
      'SoFiA, whose sizes are in pixels',
      [
        '# Header rows:',
        '#   1 = column number',
        '#   2 = parameter name',
        '#             1     2        3         4         5',
        '#          name    id  ell_maj        ra       dec',
        '#             -     -      pix       deg       deg',
        '',
        '   "SoFiA J1002"    1     12.5  1.505e+02    -0.5',
      ],
      [{ name: 'SoFiA J1002', ...A }],
    ],
    [
      'SExtractor, with an array',
      [
        '#   1 NUMBER       Running object number',
        '#   2 FLUX_APER    Flux vector within fixed circular apertures  [count]',
        '#   5 ALPHA_J2000  Right ascension of barycenter (J2000)        [deg]',
        '#   6 DELTA_J2000  Declination of barycenter (J2000)            [deg]',
        '#   7 FWHM_WORLD   FWHM assuming a gaussian core                [deg]',
        '     7  1.0 2.0 3.0 150.5000000  -0.5000000 0.01',
      ],
      [{ ...NAMED[0], name: '7' }],
    ],
    [
      'WSClean',
      [
        "Format = Name, Type, Ra, Dec, I, SpectralIndex, ReferenceFrequency='1.4e9', MajorAxis, MinorAxis",
        'A,GAUSSIAN,10:02:00.000,-00.30.00.000,0.1,[-0.7,0.2],1.4e9,36,20',
        'B,POINT,01:00:0.000,45.15.0.000,0.1,[],,,',
      ],
      NAMED,
    ],
    [
      'makesourcedb, with patches',
      [
        "# (Name, Type, Patch, Ra, Dec, I, SpectralIndex='[-0.7, 0]', MajorAxis) = format",
        ', , group, 00:00:00, +00.00.00',
        'A, GAUSSIAN, group, 10:02:00, -00.30.0.00, 1, [-0.8, 0.1], 3.6e+01',
        'B, POINT, group, 0.2617993878rad, 45.25deg, 1',
      ],
      NAMED,
    ],
    [
      'SAGECal',
      [
        '# Name  | RA (hr,min,sec) | DEC (deg,min,sec) | I',
        '',
        'B 01 00 0.000000 +45 15 0.000000 1.0',
      ],
      [NAMED[1]],
    ],
    [
      'DS9, as PyBDSF writes it',
      [
        '# Region file format: DS9 version 4.0',
        'global color=green font="helvetica 10 normal" select=1',
        'fk5',
        'ellipse(150.5,-0.5,18.0",6.0",90.0) # text={A}',
        '-circle(1,2,3")',
        'point(1:00:00,+45:15:00) # point=cross width=2 text={B}',
      ],
      NAMED,
    ],
    ['DS9, on one line', ["j2000; box 150.5d -0.5d 0.6' 0.001d 0; cross point 15 45.25"], UNNAMED],
    [
      'IPAC, with a blank in a name and a null',
      [
        '\\ RA and Dec of two sources',
        '|name   |---ra---|    dec|   size|',
        '|char   |double  | double| double|',
        '|       |h       |    deg| arcmin|',
        '|null   |null    |   null|     99|',
        ' 3C 273  10.03333    -0.5     0.6',
        '         1.0        45.25      99',
      ],
      [{ name: '3C 273', ...near(150.5, -0.5, 3), sizeArcsec: size(36) }, B],
    ],
    [
      'VizieR, which names its id by UCD',
      [
        '#Coosys\tB1950:\teq_FK4 B1950',
        '#Column\tFIRST\t(a16)\tSource designation\t[ucd=meta.id;meta.main]',
        '#Column\tRA1950\t(A12)\tRight ascension Equinox=B1950\t[ucd=pos.eq.ra]',
        'RA1950;DE1950;_RAJ2000;_DEJ2000;FIRST;MajAxis',
        '"h:m:s";"d:m:s";deg;deg; ;arcmin',
        '--------;---------;-----;-----;-;---',
        '09 59 26;-00 15 30;150.5;-0.5;A;0.6',
        '00 57 09;+44 58 51;015.0;+45.25;B;   ',
      ],
      NAMED,
    ],
    [
      'a journal, byte by byte',
      [
        'Byte-by-byte Description of file: table1.dat',
        '--------------------------------------------',
        '   Bytes Format Units  Label  Explanations',
        '--------------------------------------------',
        '       1 A1     ---    Name   Name',
        '   3-  4 I2     h      RAh    Hour of Right Ascension (J2000)',
        '   5-  6 I2     min    RAm    Minute of Right Ascension (J2000)',
        '   7- 10 F4.1   s      RAs    Second of Right Ascension (J2000)',
        '      11 A1     ---    DE-    Sign',
        '  12- 13 I2     deg    DEd    Degree of Declination (J2000)',
        '  14- 15 I2     arcmin DEm    Arcminute of Declination (J2000)',
        '  17- 19 F3.1   arcmin LAS    ? Largest angular size',
        '--------------------------------------------',
        'A 100200.0-0030 0.6',
        'B  1 0 0.0 4515',
      ],
      NAMED,
    ],
    [
      'FIRST',
      [
        '#                                            --SDSS--',
        '#  RA           Dec       P(S)  Maj  Field    #   Sep',
        '10 02 00.000 -00 30 00.00 0.01 36.0 10000+00E 0 99.00',
        '01 00 00.000 +45 15 00.00 0.01  0.0 01000+45E 0 99.00',
      ],
      UNNAMED,
    ],
    [
      'NVSS, whose empty cells can leave as many words as there are columns',
      [
        'NRAO/VLA Sky Survey (NVSS) Catalog search, 2.26',
        '   RA(2000)  Dec(2000) Dist(") Flux  Major Minor  PA  Res P_Flux P_ang  Field',
        ' h  m    s    d  m   s   Ori     mJy   "     "     deg       mJy  deg',
        '10 02  0.00 -00 30  0.0  7814    3.8  36.0 <41.1  19.2     -0.28       C1000P00',
        '       0.27         6.7   -84    0.6   5.3        10.6      0.70',
        '\f NVSS catalog search     page 2',
        '01 00  0.00 +45 15  0.0  7715    6.3 <55.6 <36.3                       C0100P44',
        '       0.39         4.1   -66    0.5',
        'Found 2 entries',
      ],
      UNNAMED,
    ],
    [
      'a hand, with blanks in names and positions',
      ['Name RA (J2000) Dec (J2000)', '3C 10 10 02 00 - 0 30 00', 'B 01 00 00 +45 15 00'],
      [{ name: '3C 10', ...A }, NAMED[1]],
    ],
    [
      'a hand, in aligned columns',
      [
        'Name      RA     Dec    LAS  Ref',
        'NGC 12    150.5  -0.5   36',
        'B         15     45.25       Smith 2001',
      ],
      [{ ...NAMED[0], name: 'NGC 12' }, NAMED[1]],
    ],
    [
      'a spreadsheet, with six columns',
      ['name,RAh,RAm,RAs,DEd,DEm,DEs', 'A,10,2,0,-0,30,0', 'B,1.0,0.0,0.0,45.0,15.0,0.0'],
      [{ name: 'A', ...A }, NAMED[1]],
    ],
    [
      'astropy, with a line break in a cell that looks like a header',
      ['name,ra,dec,coord', 'B,15,45.25,"<SkyCoord: (ra, dec) in deg', '    (15, 45.25)>"'],
      [NAMED[1]],
    ],
    [
      'TOPCAT as ECSV',
      [
        '# %ECSV 1.0',
        '# ---',
        '# datatype:',
        '# -',
        '#   name: ra',
        '#   description: ',
        '#   |',
        '#    Two',
        '#    lines',
        '#   unit: hourangle',
        '# -',
        '#   name: dec',
        'ra dec',
        '1 45.25',
      ],
      [B],
    ],
  ])('%s', async (_, lines, sources) => {
    expect(await read(lines)).toEqual({ sources, badRows: [], warnings: [] });
  });
});

it('never takes hours and minutes for RA and Dec', async () => {
  const lines = ['RA Dec a b', '10 02 00 -00 30 00 1 2', '01 00 00 +45 15 00 1 2', '01 00 00 +45'];
  const { sources, badRows } = await read(lines);
  expect(sources).toEqual([A, B]);
  expect(badRows).toEqual([{ problem: expect.stringContaining('line 4') }]);
});

it('keeps its header when a bad first row mentions RA and Dec', async () => {
  const { sources } = await read(['ra,dec,note', 'x,y,"(ra, dec) in', 'deg"', '15,45.25,']);
  expect(sources).toEqual([B]);
});

it('does not take six whole numbers for a sexagesimal position', async () => {
  const { sources } = await read(['RA Dec n m i j', '10 20 1 2 3 4']);
  expect(sources).toEqual([{ ra: 10, dec: 20 }]);
});

it('reports what it leaves out of a file', async () => {
  const regions = await read(['fk5', 'polygon(1,2,3,4,5,6)', 'point(1,2)', 'image', 'point(1,2)']);
  expect(regions.badRows.map(({ problem }) => problem)).toEqual([
    expect.stringContaining('line 2: "polygon'),
    expect.stringContaining('line 5: the region is in image coordinates'),
  ]);
  const vizier = await read(['ra\tdec', '1\t2', '#Table\tsecond:', 'x\ty', '3\t4']);
  expect(vizier).toMatchObject({
    sources: [{ ra: 1 }],
    badRows: [{ problem: expect.stringContaining('second table') }],
  });
});
