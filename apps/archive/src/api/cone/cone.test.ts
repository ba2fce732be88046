import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Random } from '#detector';
import { separationDegrees } from '#imaging';
import { emptyScore, range, score } from '../../../../../libs/history/src/testing/records.js';
import { describeWith, python } from '../../../../../test/support/needs.js';
import { apiWith } from '../testing/api.js';

const random = new Random(1);
const northern = range(100, 400).map((n) =>
  score(n, { ra: random.uniform(0, 360), dec: random.uniform(30, 90) }),
);
const { api, url } = await apiWith({
  scores: [
    score(1, { id: 'west', ra: 359.99, dec: 0, observedAt: new Date('2020-05-31T00:00:00Z') }),
    score(2, { id: 'east', ra: 0.01, dec: 0 }),
    score(3, { id: 'far', ra: 180, dec: 0 }),
    score(4, { id: 'pole', ra: 10, dec: -89.95 }),
    score(5, { id: 'across', ra: 190, dec: -89.95 }),
    score(6, { id: 'nowhere', ra: null, dec: null }),
    score(7, { id: '<a> & "é"\x01', ra: 50, dec: -20 }),
    { ...emptyScore(8), id: '<a> & "é"\x01', ra: 50, dec: -20 },
    ...northern,
  ],
});

const cone = async (query: string) =>
  (
    await api
      .get(`/api/cone?${query}`)
      .expect(200)
      .expect('Content-Type', /^text\/xml/)
  ).text;
const idsIn = async (query: string) =>
  [...(await cone(query)).matchAll(/<TR><TD>(.*?)</g)].map((match) => match[1]).sort();

it.each([
  ['RA=0&DEC=0&SR=0.1', ['east', 'west']],
  ['ra=360&dec=0&sr=0.01&VERB=2&other=1', ['east', 'west']],
  ['RA=123&DEC=-90&SR=0.06', ['across', 'pole']],
  ['RA=10&DEC=-89.95&SR=0.11', ['across', 'pole']],
  ['RA=10&DEC=-89.95&SR=0.09', ['pole']],
  ['RA=180&DEC=0&SR=0', []],
  ['RA=0&DEC=0&SR=0.1&TIME=58999+59000', ['west']],
  ['RA=0&DEC=0&SR=0.1&TIME=59000.1+%2BInf', ['east']],
  ['RA=0&DEC=0&SR=0.1&TIME=-Inf+58999.9', []],
  ['RA=0&DEC=0&SR=0.1&since=2026-03-01T18:00:02Z', ['east']],
])('finds for %s', async (query, ids) => expect(await idsIn(query)).toEqual(ids));

it('agrees with the separations worked out one by one', async () => {
  const degrees = (min: number, max: number) => fc.integer({ min, max }).map((n) => n / 10);
  const property = fc.asyncProperty(
    degrees(0, 3600),
    degrees(400, 900),
    degrees(1, 350),
    async (ra, dec, radius) => {
      const inside = northern.filter(
        (source) => separationDegrees({ ra, dec }, { ra: source.ra!, dec: source.dec! }) <= radius,
      );
      expect(await idsIn(`RA=${ra}&DEC=${dec}&SR=${radius}`)).toEqual(
        inside.map((source) => source.id),
      );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 25 });
  expect(await idsIn('RA=0&DEC=0&SR=180')).toHaveLength(northern.length + 7);
});

it('says when there is more than MAXREC', async () => {
  expect(await cone('RA=0&DEC=0&SR=0.1&MAXREC=1')).toContain('value="OVERFLOW"');
  expect(await cone('RA=0&DEC=0&SR=0.1&MAXREC=2')).not.toContain('OVERFLOW');
});

it.each([
  ['RA=0&DEC=0', 'SR'],
  ['RA=0&DEC=91&SR=1', 'DEC'],
  ['RA=abc&DEC=0&SR=1', 'RA'],
  ['RA=&DEC=0&SR=1', 'RA'],
  ['RA=0&DEC=0&SR=-1', 'SR'],
  ['RA=0&DEC=0&SR=1&TIME=2+1', 'TIME'],
])('answers %s with an error in a VOTable', async (query, name) => {
  expect(await cone(query)).toContain(`<INFO ID="Error" name="Error" value="${name}: `);
});

describeWith(['python'], 'pyvo', () => {
  it('reads results, odd ids and errors', async () => {
    const script = `
import json, sys, pyvo
service = pyvo.dal.SCSService(sys.argv[1])
found = [[row.id, row.pos.ra.deg] for row in service.search((0, 0), 0.1)]
odd = [row.id for row in service.search((50, -20), 0.1)]
try:
    service.search((0, 0), 0.1, TIME="soon")
except pyvo.dal.DALQueryError as error:
    print(json.dumps([found, odd, len(service.search((9, 9), 0.1)), str(error)]))`;
    const { stdout } = await promisify(execFile)(python, ['-c', script, `${url}/api/cone`]);
    expect(JSON.parse(stdout)).toEqual([
      [
        ['east', 0.01],
        ['west', 359.99],
      ],
      ['<a> & "é"\ufffd', '<a> & "é"\ufffd#8'],
      0,
      expect.stringContaining('TIME: Expected two Modified Julian Dates'),
    ]);
  });
});
