import { findId, findPosition } from '../columns.js';
import type { CatalogueColumns } from '../source.js';
import { align, overlap, splitWords, type Word } from './cells.js';

const SIX_PARTS = /(\d\d? +\d\d? +\d\d?(?:\.\d*)?)\s+([+-]? *\d\d? +\d\d? +\d\d?(?:\.\d*)?)(?!\S)/y;
/** As many as "3C 273" or "Abell 2256 A" adds. */
const MOST_EXTRA_WORDS_IN_NAME = 2;
const REMARK = /^(comments?|notes?|remarks?)$/i;

/**
 * Fits the words of a line to a table's columns. Where blanks separate the cells, an empty cell
 * leaves a word too few, and "3C 273" or "10 02 00" makes too many.
 */
export class SpacedColumns {
  private readonly coordinates: number[];
  private readonly id?: number;
  /** RA and Dec each have one name, but three words, as in FIRST's and NVSS's catalogues. */
  private readonly isSexagesimal: boolean;
  /** The cells stand under their names. */
  private readonly isAligned: boolean;

  /** `isRuled` says that the names' spans are the columns' full widths. */
  constructor(
    readonly names: readonly Word[],
    firstRows: readonly string[],
    named: CatalogueColumns,
    private readonly isRuled = false,
  ) {
    const columns = names.map(({ text }) => ({ name: text }));
    const position = findPosition(columns, named);
    this.coordinates = position ? [...position.longitude, ...position.latitude] : [];
    this.id = findId(columns, named.idColumn);
    this.isSexagesimal = this.hasSixParts(firstRows);
    const isPadded = names.some(({ start }, i) => i > 0 && start > names[i - 1].end + 1);
    const rows = firstRows.map((line) => this.wordsOf(line) ?? []);
    const aligned = rows.filter((words) => this.isUnderNames(words));
    this.isAligned = isRuled || (isPadded && aligned.length > rows.length / 2);
  }

  /** Undefined if the line ends inside a quoted word. A line that cannot be fitted is left as it is. */
  split(line: string): string[] | undefined {
    const words = this.wordsOf(line);
    if (!words) return undefined;
    const { names, coordinates } = this;
    const cells = words.map(({ text }) => text);
    const isFull = words.length === names.length;
    if (isFull && !this.isRuled && coordinates.every((i) => overlap(words[i], names[i]) > 0))
      return cells;
    if (this.isRuled || (this.isAligned && this.isUnderNames(words, isFull)))
      return align(words, names);
    const last = names.length - 1;
    if (REMARK.test(names[last].text) && cells.length >= last && (isFull || !this.isAligned)) {
      return [...cells.slice(0, last), cells.slice(last).join(' ')];
    }
    // Once the position is found, a doubt about the cells after it need not cost the row.
    if (this.isSexagesimal && !isFull)
      return names.map((_, i) => (i <= coordinates[1] && cells[i]) || '');
    return cells;
  }

  /** Whether each coordinate has just one word under its name. A flush word shares an edge with it. */
  private isUnderNames(words: readonly Word[], mustBeFlush = false): boolean {
    return this.coordinates.every((column) => {
      const name = this.names[column];
      const under = words.filter((word) => overlap(word, name) > 0);
      return (
        under.length === 1 &&
        (!mustBeFlush || under[0].start === name.start || under[0].end === name.end)
      );
    });
  }

  private hasSixParts(rows: readonly string[]): boolean {
    const [ra, dec] = this.coordinates;
    if (this.coordinates.length !== 2 || dec !== ra + 1) return false;
    // Six whole numbers could also be a position in degrees and four other cells.
    const sure = rows.filter((line) => {
      const words = splitWords(line) ?? [];
      const joined = this.joinSixParts(line, words);
      return joined && (words.length > this.names.length || /^[+-]\d\d /.test(joined[dec].text));
    });
    return sure.length > rows.length / 2;
  }

  private wordsOf(line: string): Word[] | undefined {
    const words = splitWords(line);
    if (!words || !this.isSexagesimal) return words;
    const [ra] = this.coordinates;
    const joined = this.joinSixParts(line, words);
    if (joined || words.length <= ra) return joined ?? words;
    // Hours and minutes must never be taken for RA and Dec.
    return [...words.slice(0, ra), join(words.slice(ra))];
  }

  private joinSixParts(line: string, words: readonly Word[]): Word[] | undefined {
    const [ra] = this.coordinates;
    const nameColumn = Math.min(this.id ?? ra, ra - 1);
    const mostExtra = nameColumn < 0 ? 0 : MOST_EXTRA_WORDS_IN_NAME;
    for (let extra = 0; extra <= mostExtra && ra + extra < words.length; extra++) {
      const { start } = words[ra + extra];
      SIX_PARTS.lastIndex = start;
      const [, hours, degrees] = SIX_PARTS.exec(line) ?? [];
      if (!degrees) continue;
      const end = SIX_PARTS.lastIndex;
      const before = words.slice(0, ra + extra);
      if (extra > 0) before.splice(nameColumn, 0, join(before.splice(nameColumn, extra + 1)));
      return [
        ...before,
        { text: hours, start, end: start + hours.length },
        { text: degrees, start: end - degrees.length, end },
        ...words.filter((word) => word.start >= end),
      ];
    }
    return undefined;
  }
}

const join = (words: readonly Word[]): Word => ({
  text: words.map(({ text }) => text).join(' '),
  start: words[0].start,
  end: words[words.length - 1].end,
});
