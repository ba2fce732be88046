import { equatorialFrame, type Frame, GALACTIC, ICRS } from '../sky/frames.js';
import type { Column, StatedFrame } from './table.js';

const YEAR = String.raw`[BJ]?(?:1[89]|20)\d\d(?:\.\d+)?`;
const IS = String.raw`\b["']?\s*(?:[:=,;]|is)?\s*["']?\s*`;
const EQUINOX = new RegExp(String.raw`\bequinox${IS}(${YEAR})\b`, 'i');
const SYSTEM = new RegExp(
  String.raw`\b(?:radec?sys|frame|coord(?:inate)?s?[ _]?(?:sys|system)?|positions)${IS}(?:eq_)?(icrs|fk[45]|galactic|ecliptic|supergalactic)\b`,
  'i',
);
/** An epoch is the date of a position. Only 1950 is sure to be the old word for an equinox. */
const B1950 = new RegExp(
  String.raw`\b(?:epoch|frame|system|coord(?:inate)?s?|positions)(?: are| in| are in)?${IS}\(?B?1950\b|\bB1950(?:\.0)? (?:coord|positions)`,
  'i',
);

/** What a file's remarks say, as in "# Equinox : 1950.0" or "\RADESYS = 'FK4'". */
export function frameInRemarks(remarks: string): StatedFrame {
  const isB1950 = B1950.test(remarks) && !remarks.includes('J2000');
  return {
    system: SYSTEM.exec(remarks)?.[1],
    equinox: EQUINOX.exec(remarks)?.[1] ?? (isB1950 ? '1950' : undefined),
  };
}

/** A column's own name or description outranks what is said of the whole table. */
export function frameOfColumn({ name, unit, description, frame }: Column): StatedFrame | undefined {
  if (frame) return frame;
  const label = `${name} ${unit ?? ''}`;
  if (/icrs/i.test(label)) return { system: 'ICRS' };
  const equinox =
    /(?<!\d)(?:1875|19[057][05]|2000)(?!\d)/.exec(label)?.[0] ??
    /(?<=[BJ(]|equinox\W+)(?:1875|19[057][05]|2000)(?!\d)/i.exec(description ?? '')?.[0];
  if (equinox) return { equinox };
  return /fk4/i.test(label) ? { system: 'FK4' } : undefined;
}

/** Throws if the frame is not supported. J2000 is taken as ICRS, which is within 0.03″ of it. */
export function resolveFrame({ system, equinox }: StatedFrame): Frame {
  if (system?.toLowerCase() === 'galactic') return GALACTIC;
  const frame = equatorialFrame(system?.replace(/^eq_/i, ''), equinox);
  return frame.name === 'FK5 J2000' ? ICRS : frame;
}

export const isModern = ({ system = 'ICRS', equinox = '2000' }: StatedFrame): boolean =>
  /icrs|fk5/i.test(system) && equinox.includes('2000');
