import { findPosition } from '../columns.js';
import type { CatalogueColumns } from '../source.js';
import { type Column, type Row, rowOfCells } from '../table.js';
import { align, LATEX, plainWords, SPACES, splitCells, type Word } from './cells.js';
import { columnsOf, type Heading } from './heading.js';
import { hasContent, isComment, type Line, type Lines, RULE, uncommented } from './lines.js';
import { SpacedColumns } from './spaced-columns.js';

const SAMPLE_ROWS = 50;
const MAX_LINES_IN_ROW = 1000;
const UNIT =
  /^[[(]?(deg(ree)?s?|rad(ian)?s?|arc(min|sec)|h|hours?|hourangle|min|s|"?[hd][: ]?m[: ]?s"?|(hh|\+?dd)[: ]?mm[: ]?ss[.s]*|[JB]?(2000|1950)|-*)[)\]]?$/i;
/** What marks the hours, minutes and seconds of a position under one name. */
const SEXAGESIMAL_UNITS = /\bhh?\s+mm?\s+ss?\b/i;
/** The line under the names in an RDB table, which gives each column as text or number. */
const RDB_TYPES = /^\d*[SN](\t\d*[SN])+$/;
/** NRAO's listings of NVSS and VLSSr have a line of errors under each row, and a title on each page. */
const NRAO_LISTING = /RA\(\d{4}\)\s+Dec\(\d{4}\)\s+Dist/;
const NEXT_VIZIER_TABLE = /^#Table\s/;

/** Undefined if the line ends inside a quoted cell. */
type Splitter = (line: string) => string[] | undefined;

/** CSV and its relatives, and columns between blanks. */
export function readDelimited(
  lines: Lines,
  found: Heading,
  named: CatalogueColumns,
): { columns: Column[]; rows: () => Iterable<Row> } {
  const { head } = lines;
  const isListing = NRAO_LISTING.test(head[found.lineCount - 1] ?? '');
  const isRow = (line: string): boolean =>
    isListing
      ? /^\d\d /.test(line)
      : hasContent(line) && (found.delimiter !== LATEX || line.includes(LATEX));
  const below = head.slice(found.lineCount, found.lineCount + SAMPLE_ROWS);
  const sample = below.filter((line) => isRow(line) && /\d/.test(line));

  // SAGECal's sky models have bars between the names, and blanks between the cells.
  const isSpaced =
    found.isComment && sample.length > 0 && !sample.some((line) => line.includes(found.delimiter));
  const heading = isSpaced ? { ...found, delimiter: SPACES } : found;
  const spaced =
    heading.delimiter === SPACES ? spacedColumns(heading, below, sample, named) : undefined;
  const split: Splitter = (line) =>
    spaced ? spaced.split(line) : fitRagged(splitCells(line, heading.delimiter), heading);

  // AASTeX has the units on the line of the names, after the end of their row.
  const beside =
    heading.delimiter === LATEX ? head[heading.lineCount - 1]?.split('\\\\').at(1) : undefined;
  const units = findUnits([beside ?? '', ...below], heading, named, spaced);
  const columns = columnsOf(heading).map(({ name }, i) => ({
    name,
    unit: units?.cells[i] || undefined,
  }));

  function* rows(): Generator<Row> {
    const rest = lines.after(heading.lineCount + (units?.lineCount ?? 0));
    for (const line of rest) {
      if (NEXT_VIZIER_TABLE.test(line.text)) {
        yield { place: line.number, problem: 'a second table starts here, and is not read' };
        return;
      }
      if (!isRow(line.text)) continue;
      const cells = split(line.text) ?? splitOverLines(line, rest, split);
      if (isComment(cells[0]) || cells.every((cell) => RULE.test(cell))) continue;
      if (columns.every(({ name }, i) => name === cells[i])) continue;
      yield rowOfCells(line.number, cells, columns.length);
    }
  }
  return { columns, rows };
}

/** A rule such as "---- ------" under the names gives the columns' full widths. */
function spacedColumns(
  { names }: Heading,
  below: string[],
  sample: string[],
  named: CatalogueColumns,
): SpacedColumns {
  const rule = below
    .slice(0, 3)
    .map((line) => (/^[-=\s]+$/.test(line) ? plainWords(line) : undefined))
    .find(
      (dashes) => dashes?.length === names.length && dashes.every((run, i) => holds(run, names[i])),
    );
  const spans = rule?.map((dashes, i) => ({ ...dashes, text: names[i].text }));
  return new SpacedColumns(spans ?? names, sample, named, rule !== undefined);
}

const holds = (outer: Word, inner: Word): boolean =>
  outer.start <= inner.start && outer.end >= inner.end;

/** Spreadsheets add and drop empty cells at the end of a row. */
function fitRagged(cells: string[] | undefined, { names }: Heading): string[] | undefined {
  if (!cells || cells.length === names.length) return cells;
  const isRagged = cells.slice(names.length).every((cell) => cell === '');
  return isRagged ? names.map((_, i) => cells[i] ?? '') : cells;
}

/** Takes further lines until the quoted cell that `first` opens is closed. */
function splitOverLines(first: Line, rest: Iterator<Line, unknown>, split: Splitter): string[] {
  let { text } = first;
  for (let count = 1; count < MAX_LINES_IN_ROW; count++) {
    const next = rest.next();
    if (next.done) break;
    text += `\n${next.value.text}`;
    const cells = next.value.text.includes('"') && split(text);
    if (cells) return cells;
  }
  throw new Error(`line ${first.number}: a quotation mark is not closed`);
}

/** A row of units before the first row, in a comment or not. `lines` start with the rest of the names' line. */
function findUnits(
  lines: string[],
  heading: Heading,
  named: CatalogueColumns,
  spaced?: SpacedColumns,
): { cells: string[]; lineCount: number } | undefined {
  const position = findPosition(columnsOf(heading), named);
  const coordinates = position ? [position.longitude[0], position.latitude[0]] : [];
  for (const [index, line] of lines.entries()) {
    if (RULE.test(line)) continue;
    const text = uncommented(line);
    if (RDB_TYPES.test(line) || (spaced && SEXAGESIMAL_UNITS.test(text) && !/\d/.test(text))) {
      return { cells: [], lineCount: index };
    }
    const split = splitCells(text, heading.delimiter) ?? text.split(heading.delimiter);
    const cells =
      spaced && split.length !== heading.names.length
        ? align(plainWords(text), spaced.names)
        : split;
    const units = coordinates.map((column) => cells[column] ?? '');
    if (units.every((unit) => UNIT.test(unit)) && units.some((unit) => /[a-z]/i.test(unit))) {
      return { cells, lineCount: index };
    }
    if (!isComment(line) && !cells.every((cell) => RULE.test(cell))) break;
  }
  return undefined;
}
