import { type Options, parse } from 'csv-parse/sync';
import { chooseColumns, readPosition } from './columns.js';
import { type Column, type Row, rowOfCells, SPREADSHEET_ERROR, type Table } from './table.js';

const SPACES = ' ';
const DELIMITERS = ['\t', ';', ',', '|', SPACES];
const HEADER_SEARCH_LINES = 2000;
const COMMENT_MARK = /^\s*(#|\/\/|%)+/;
const RULE = /^([-=+|\s]*|```\w*)$/;
const UNIT =
  /^\[?(deg(ree)?s?|rad(ian)?s?|h|hours?|"?[hd]:?m:?s"?|(hh|\+?dd)[: ]mm[: ]ss[.s]*|-*)\]?$/i;

interface Heading {
  readonly lineIndex: number;
  readonly delimiter: string;
  readonly columns: Column[];
  readonly isComment: boolean;
}

/** CSV, TSV and their relatives. Undefined when no line names the position columns. */
export function readTextTable(text: string): Table | undefined {
  const lines = text.replaceAll('\x1a', '').split(/\r*\n|\r/);
  const heading = findHeading(lines.slice(0, HEADER_SEARCH_LINES));
  if (!heading) return undefined;

  const records = parseRecords(lines, heading);
  const units =
    records.length > 0 && isUnitRow(records[0].cells, heading) ? records.shift() : undefined;
  const columns = heading.columns.map(({ name }, i) => ({
    name,
    unit: units?.cells[i] || undefined,
  }));
  return { columns, rows: records.map((record) => toRow(record, heading)) };
}

/**
 * The last line that names the position columns before the first that has a position. That passes
 * over titles and remarks, and finds the header that PyBDSF and Selavy put in a comment.
 */
function findHeading(lines: string[]): Heading | undefined {
  let heading: Heading | undefined;
  for (const [lineIndex, line] of lines.entries()) {
    const isComment = startsComment(line);
    if (heading && !isComment && hasPosition(line, heading)) break;
    for (const delimiter of DELIMITERS) {
      const columns = splitLine(line.replace(COMMENT_MARK, ''), delimiter).map((name) => ({
        name,
      }));
      if (!chooseColumns(columns)) continue;
      const candidate = { lineIndex, delimiter, columns, isComment };
      if (!heading || weight(candidate) >= weight(heading)) heading = candidate;
      break;
    }
  }
  return heading;
}

const startsComment = (text: string): boolean =>
  COMMENT_MARK.test(text) && !SPREADSHEET_ERROR.test(text);

/** With a quotation mark, the line may be the end of a cell that runs over several lines. */
const isPlainComment = (line: string): boolean => startsComment(line) && !line.includes('"');

/** A sentence that mentions RA and Dec also splits into columns, at its spaces. */
const weight = ({ isComment, delimiter }: Heading): number =>
  isComment && delimiter === SPACES ? 0 : 1;

function hasPosition(line: string, { columns, delimiter }: Heading): boolean {
  const [cells, choice] = [splitLine(line, delimiter), chooseColumns(columns)];
  return choice !== undefined && typeof readPosition((i) => cells[i] ?? '', choice) !== 'string';
}

const dialect = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: '\n',
  relax_column_count: true,
  relax_quotes: true,
  ltrim: delimiter !== '\t' && delimiter !== SPACES,
});

const tidy = (line: string, delimiter: string): string =>
  delimiter === SPACES ? line.trim().replace(/\s+/g, SPACES) : line;

const trimmed = (cells: string[]): string[] =>
  cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));

function splitLine(line: string, delimiter: string): string[] {
  const options = { ...dialect(delimiter), skip_records_with_error: true };
  return trimmed(parse(tidy(line, delimiter), options)[0] ?? []);
}

interface TextRecord {
  readonly line: number;
  readonly cells: string[];
}

function parseRecords(lines: string[], heading: Heading): TextRecord[] {
  // Lines that hold no data are emptied, not removed, so that the rest keep their numbers.
  const body = lines.map((line, index) =>
    index <= heading.lineIndex || isPlainComment(line) ? '' : tidy(line, heading.delimiter),
  );
  const records: TextRecord[] = [];
  let line = 1;
  const keep = (record: string[], { lines: lastLine }: { lines: number }): null => {
    const cells = trimmed(record);
    if (isData(cells, heading)) records.push({ line, cells });
    line = lastLine + 1;
    return null;
  };
  try {
    parse(body.join('\n'), { ...dialect(heading.delimiter), on_record: keep });
  } catch (cause) {
    throw new Error(`line ${line}: a quotation mark is not closed`, { cause });
  }
  return records;
}

function isData(cells: string[], { columns }: Heading): boolean {
  const repeatsHeader = columns.every(({ name }, i) => name === cells[i]);
  return !repeatsHeader && !startsComment(cells[0]) && !cells.every((cell) => RULE.test(cell));
}

function isUnitRow(cells: string[], { columns }: Heading): boolean {
  const choice = chooseColumns(columns);
  const units = [choice?.longitude, choice?.latitude].map(
    (column) => cells[column?.index ?? 0] ?? '',
  );
  return units.every((unit) => UNIT.test(unit)) && units.some((unit) => /[a-z]/i.test(unit));
}

/** Spreadsheets add and drop empty cells at the end of a row. Between spaces, none can be empty. */
function toRow({ line, cells }: TextRecord, { columns, delimiter }: Heading): Row {
  const isRagged = delimiter !== SPACES && cells.slice(columns.length).every((cell) => cell === '');
  const fitted = isRagged ? columns.map((_, i) => cells[i] ?? '') : cells;
  return rowOfCells(`line ${line}`, fitted, columns.length);
}
