// These split one line at a time, which a CSV library does not: the header is found by trying
// several delimiters on each line, and aligned columns need to know where each word stands.

/** Stands for any run of blanks. */
export const SPACES = ' ';
export const LATEX = '&';
export const DELIMITERS = ['\t', ';', ',', '|', LATEX, SPACES];

const QUOTED_CELL = / *"([^"]*(?:""[^"]*)*)(" *)?/y;
/** Quoted, quoted and not closed, or bare. A quotation mark that stands alone means arcseconds. */
const WORD = /"([^"]*(?:""[^"]*)*)"(?!\S)|("(?=\S)[^"]*(?:""[^"]*)*$)|\S+/g;

/** A cell, and the characters of its line that it covers. */
export interface Word {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** Undefined if the line ends inside a quoted cell. */
export function splitCells(line: string, delimiter: string): string[] | undefined {
  if (delimiter === SPACES) return splitWords(line)?.map(({ text }) => text);
  if (delimiter === LATEX)
    return line
      .split('\\\\', 1)[0]
      .split(/(?<!\\)&/)
      .map(withoutMarkup);
  if (!line.includes('"')) return line.split(delimiter).map((cell) => cell.trim());
  const cells: string[] = [];
  for (let start = 0; start <= line.length;) {
    QUOTED_CELL.lastIndex = start;
    const quoted = QUOTED_CELL.exec(line);
    const next = line.indexOf(delimiter, quoted ? QUOTED_CELL.lastIndex : start);
    const end = next < 0 ? line.length : next;
    const isWhole = quoted?.[2] !== undefined && end === QUOTED_CELL.lastIndex;
    // A stray quotation mark must not swallow the rows up to the next one.
    if (quoted && !isWhole && (!quoted[2] || quoted[1].includes('\n'))) return undefined;
    cells.push((isWhole ? quoted[1].replaceAll('""', '"') : line.slice(start, end)).trim());
    start = end + 1;
  }
  return cells;
}

const withoutMarkup = (cell: string): string =>
  cell
    .replace(/\^\{?\\circ/, 'deg')
    .replace(/\\[a-z]+|[\\{}$]/gi, '')
    .replaceAll('~', ' ')
    .trim();

/** Undefined if the line ends inside a quoted word. */
export function splitWords(line: string): Word[] | undefined {
  const words: Word[] = [];
  WORD.lastIndex = 0;
  for (let match = WORD.exec(line); match; match = WORD.exec(line)) {
    const [whole, quoted, unclosed] = match as (string | undefined)[] & [string];
    if (unclosed) return undefined;
    const text = quoted?.replaceAll('""', '"').trim() ?? whole;
    words.push({ text, start: match.index, end: WORD.lastIndex });
  }
  return words;
}

/** For formats in which a quotation mark is just a character. */
export const plainWords = (line: string): Word[] =>
  [...line.matchAll(/\S+/g)].map(({ 0: text, index }) => ({
    text,
    start: index,
    end: index + text.length,
  }));

/** Gives each word to the column whose name is above it, or else nearest. */
export function align(words: readonly Word[], names: readonly Word[]): string[] {
  const cells = names.map(() => '');
  let column = 0;
  for (const word of words) {
    for (let next = column + 1; next < names.length; next++) {
      if (overlap(word, names[next]) > overlap(word, names[column])) column = next;
      if (names[next].start >= word.end) break;
    }
    cells[column] += cells[column] === '' ? word.text : ` ${word.text}`;
  }
  return cells;
}

/** The characters that two spans share. Where they share none, minus the gap between them. */
export const overlap = (a: Word, b: Word): number =>
  Math.min(a.end, b.end) - Math.max(a.start, b.start);
