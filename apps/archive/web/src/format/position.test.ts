import { expect, it } from 'vitest';
import { parsePosition } from './position.js';

it.each([
  '150.5 -0.5',
  '150.5, -0.5',
  ' 150.5\t−0.5 ',
  '10:02:00 -00:30:00',
  '10 02 00 -00 30 00',
  '10 02 00 -00 30',
  '10h02m00s -00d30m00s',
])('reads %j', (text) => {
  expect(parsePosition(text)).toEqual({ ra: expect.closeTo(150.5, 9), dec: -0.5 });
});

it('reads a declination without a sign', () => {
  expect(parsePosition('10 00 00 02 30 00')).toEqual({ ra: 150, dec: 2.5 });
});

it.each(['', '150', '10 02 00', '400 10', '150 95', '3C 403', 'ILTJ133929.89+554023.1', '1, 2, 3'])(
  'leaves %j to be an id',
  (text) => expect(parsePosition(text)).toBeUndefined(),
);
