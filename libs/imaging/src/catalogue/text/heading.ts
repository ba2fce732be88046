import { findNamed, findPosition } from '../columns.js';
import { positionReader } from '../position-reader.js';
import type { CatalogueColumns } from '../source.js';
import { hasContent, isComment, RULE, uncommented } from './lines.js';
import { DELIMITERS, SPACES, splitCells, splitWords, type Word } from './cells.js';

const PROSE = /^(and|are|the|of|from|with)$/;
/** What follows a name after a blank and is still part of it, as in "RA (deg)" or "RA J2000". */
const QUALIFIER = /^([([].*[)\]]|[JB](2000|1950))$/;
/** A sky model keeps this before its first name when a spreadsheet saves it as plain CSV. */
const FORMAT_MARK = /\bformat *= */i;
const NUMERIC = /^[+-]?\d[\d.,: e+-]*$/i;

/** The line that names a table's columns. */
export interface Heading {
  /** How many lines come before the rows. */
  readonly lineCount: number;
  readonly delimiter: string;
  /** Only between spaces do their places mean anything. */
  readonly names: Word[];
  readonly isComment: boolean;
}

/** The heading with the columns that were named or are recognised, or else the likeliest line. */
export function findHeading(head: string[], named: CatalogueColumns): Heading | undefined {
  const wanted = [named.raColumn, named.decColumn].filter((name) => name !== undefined);
  const hasNamed = (heading: Heading): boolean =>
    wanted.every(
      (name) => !NUMERIC.test(name) && findNamed(columnsOf(heading), name) !== undefined,
    );
  return (
    (wanted.length > 0 ? lastBeforeRows(head, named, hasNamed) : undefined) ??
    lastBeforeRows(head, {}, () => true) ??
    guessHeading(head)
  );
}

export const columnsOf = ({ names }: Heading): { name: string }[] =>
  names.map(({ text }) => ({ name: text }));

/**
 * The last line that names the position columns before the first that has a position. That passes
 * over titles and remarks, and finds the header that PyBDSF and Selavy put in a comment.
 */
function lastBeforeRows(
  head: string[],
  named: CatalogueColumns,
  isFit: (heading: Heading) => boolean,
): Heading | undefined {
  let best: Heading | undefined;
  for (const [index, line] of head.entries()) {
    if (best && !isComment(line) && hasPosition(line, best, named)) break;
    if (!/[a-z]/i.test(line) || line.startsWith('#Column')) continue;
    const candidate = DELIMITERS.map((delimiter) => headingAt(head, index, delimiter)).find(
      (heading) => !isProse(heading) && isFit(heading) && findPosition(columnsOf(heading), named),
    );
    if (!candidate) continue;
    // A bad row, or a cell that runs over several lines, may mention RA and Dec too.
    const hasNumbers = numbersIn(candidate.names.map(({ text }) => text)) > 0;
    const isRow = best?.isComment === false && (hasNumbers || line.split('"').length % 2 === 0);
    if (!isRow && (!best || weight(candidate) >= weight(best))) best = candidate;
  }
  return best;
}

function headingAt(head: string[], index: number, delimiter: string): Heading {
  const line = uncommented(head[index]).replace(FORMAT_MARK, '');
  const names =
    delimiter === SPACES
      ? joinQualifiers(splitWords(line) ?? [])
      : (splitCells(line, delimiter) ?? []).map((text) => ({ text, start: 0, end: 0 }));
  return { lineCount: index + 1, delimiter, names, isComment: isComment(head[index]) };
}

function joinQualifiers(words: Word[]): Word[] {
  const names: Word[] = [];
  for (const word of words) {
    const last = QUALIFIER.test(word.text) ? names.pop() : undefined;
    names.push(last ? { ...last, text: `${last.text} ${word.text}`, end: word.end } : word);
  }
  return names;
}

/** A sentence that mentions RA and Dec also splits into columns, at its spaces. */
const isProse = ({ names, delimiter }: Heading): boolean =>
  delimiter === SPACES && names.some(({ text }) => PROSE.test(text));

const weight = ({ isComment, delimiter }: Heading): number =>
  isComment && delimiter === SPACES ? 0 : 1;

function hasPosition(line: string, heading: Heading, named: CatalogueColumns): boolean {
  const columns = columnsOf(heading);
  // The row's last cell may run on over further lines.
  const cells =
    splitCells(line, heading.delimiter) ?? splitCells(`${line}"`, heading.delimiter) ?? [];
  const position = findPosition(columns, named);
  const read = position && positionReader(columns, position);
  return typeof read?.((column) => cells[column] ?? '') === 'object';
}

/**
 * The line of words above the first line of numbers, so that an error can list the columns. Where
 * there is none, the columns are numbered from 1.
 */
function guessHeading(head: string[]): Heading | undefined {
  for (const [index, line] of head.entries()) {
    if (isComment(line)) continue;
    const delimiter = DELIMITERS.find((mark) => numbersIn(splitCells(line, mark)) >= 2);
    if (!delimiter) continue;
    const count = splitCells(line, delimiter)?.length ?? 0;
    const above = head.slice(0, index).map((_, i) => headingAt(head, i, delimiter));
    const fitting = above.filter(
      ({ names }) => names.length === count && !names.every(({ text }) => RULE.test(text)),
    );
    const names = Array.from({ length: count }, (_, i) => ({ text: `${i + 1}`, start: 0, end: 0 }));
    return (
      fitting.find((heading) => !heading.isComment) ??
      fitting.at(-1) ?? { lineCount: index, delimiter, names, isComment: false }
    );
  }
  const first = head.findIndex(hasContent);
  const headings = first < 0 ? [] : DELIMITERS.map((mark) => headingAt(head, first, mark));
  return headings.find(({ names }) => names.length > 1) ?? headings.at(0);
}

const numbersIn = (cells: string[] = []): number =>
  cells.filter((cell) => NUMERIC.test(cell)).length;
