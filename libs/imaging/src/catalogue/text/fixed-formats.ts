// Formats whose headers say exactly where each column is.

import { frameInRemarks } from '../stated-frame.js';
import { type Column, type Row, rowOfCells, type Table } from '../table.js';
import { align, plainWords, type Word } from './cells.js';
import { hasContent, isComment, type Lines } from './lines.js';

const SEXTRACTOR_COLUMN = /^#\s*(\d+)\s+([A-Z][A-Z\d_]*)(?!\S)(.*?)(?:\[(.*)\])?\s*$/;
const CDS_START = /^\s*Bytes\s+Format\s+Units\s+Label/i;
const CDS_COLUMN = /^\s*(\d+)(?:\s*-\s*(\d+))?\s+[AIFE][\d.]+\s+(\S+)\s+(\S+)\s*(.*)$/;
const CDS_RULE = /^(-{6,}|={6,})\s*$/;

function tableOf(
  lines: Lines,
  headerLines: number,
  columns: Column[],
  split: (line: string) => string[],
): Table {
  function* rows(): Generator<Row> {
    for (const { number, text } of lines.after(headerLines)) {
      if (hasContent(text)) yield rowOfCells(number, split(text), columns.length);
    }
  }
  return { columns, placeName: 'line', rows };
}

/** IPAC: keywords after backslashes, then names, types, units and nulls between bars. */
export function readIpac(lines: Lines): Table | undefined {
  const { head } = lines;
  const isBarred = (line: string): boolean => line.trimStart().startsWith('|');
  const first = head.findIndex((line) => !/^(\\|\s*$)/.test(line) && !isComment(line));
  const end = head.findIndex((line, i) => i >= first && !isBarred(line));
  const firstRow = head.slice(end).find((line) => line.trim() !== '');
  // A table that is only drawn with bars has them in its rows too.
  if (first < 0 || end <= first || end > first + 4 || !firstRow || firstRow.includes('|'))
    return undefined;

  const [names, , units, nulls] = head.slice(first, end).map(betweenBars) as (
    Word[] | undefined
  )[] &
    [Word[]];
  if (names.length === 0) return undefined;
  const columns = names.map(({ text }, i) => ({ name: text, unit: units?.[i]?.text }));
  const split = (line: string): string[] =>
    align(plainWords(line), names).map((cell, i) =>
      cell === (nulls?.[i]?.text ?? 'null') ? '' : cell,
    );
  return {
    ...tableOf(lines, end, columns, split),
    frame: frameInRemarks(head.slice(0, first).join('\n')),
  };
}

const betweenBars = (line: string): Word[] =>
  [...line.matchAll(/(?<=\|)[^|]*(?=\|)/g)].map(({ 0: text, index }) => ({
    text: text.replace(/^[\s-]*(?![\d.])|[\s-]+$/g, '').trim(),
    start: index,
    end: index + text.length,
  }));

/** SExtractor's ASCII_HEAD: a numbered comment for each column. A gap in the numbers is an array. */
export function readSExtractor(lines: Lines): Table | undefined {
  const end = lines.head.findIndex(hasContent);
  const header = lines.head.slice(0, end < 0 ? undefined : end);
  const described = header
    .map((line) => SEXTRACTOR_COLUMN.exec(line))
    .filter((match) => match !== null);
  const numbers = described.map(([, number]) => Number(number));
  const isNumbered =
    numbers[0] === 1 && numbers.every((number, i) => i === 0 || number > numbers[i - 1]);
  if (numbers.length < 2 || !isNumbered || (end >= 0 && !/^\s*[-+\d]\S*\s/.test(lines.head[end])))
    return undefined;

  const columns = described.map(([, , name, description, unit]) => ({ name, description, unit }));
  return tableOf(lines, header.length, columns, (line) => {
    const cells = line.trim().split(/\s+/);
    return numbers.flatMap((number) => cells[number - 1] ?? []);
  });
}

/** The machine-readable tables of journals and CDS: a byte-by-byte description, then the rows. */
export function readCds(lines: Lines): Table | undefined {
  const { head } = lines;
  const start = head.findIndex((line) => CDS_START.test(line));
  if (start < 0) return undefined;
  const rules = head.flatMap((line, i) => (i > start && CDS_RULE.test(line) ? [i] : []));
  const described = head
    .slice(start, rules[1])
    .map((line) => CDS_COLUMN.exec(line))
    .filter((match) => match !== null);
  const columns = described.map(([, , , unit, name, description]) => ({ name, unit, description }));
  const spans = described.map(([, first, last = first]) => [Number(first) - 1, Number(last)]);
  return tableOf(lines, (rules.at(-1) ?? start) + 1, columns, (line) =>
    spans.map(([from, to]) => line.slice(from, to).trim()),
  );
}
