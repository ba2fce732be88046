import { SPREADSHEET_ERROR } from '../table.js';

const LINE_BREAK = /\r*\n|\r/;
const MAX_LINE_CHARACTERS = 2 ** 24;
/** Enough for a title, a long description and the first rows, not counting comments. */
const HEAD_LINES = 2000;
const MAX_HEAD_CHARACTERS = 2 ** 22;

const COMMENT_MARK = /^\s*(#|\/\/|%)+/;
/** A line, or a cell, that only draws a table. */
export const RULE = /^([-=+|:\s]*|```\w*)$/;

export const isComment = (text: string): boolean =>
  COMMENT_MARK.test(text) && !SPREADSHEET_ERROR.test(text);

/** Keeps the rest of the line where it stands. */
export const uncommented = (line: string): string =>
  line.replace(COMMENT_MARK, (mark) => ' '.repeat(mark.length));

/** Neither blank, nor a rule, nor a comment. */
export const hasContent = (line: string): boolean => !isComment(line) && !RULE.test(line);

export interface Line {
  /** From 1. */
  readonly number: number;
  readonly text: string;
}

/** The lines of a text of any length. */
export class Lines {
  /** The first lines, from which the format is told. */
  readonly head: string[] = [];

  constructor(private readonly pieces: Iterable<string>) {
    let [counted, characters] = [0, 0];
    for (const { text } of this.after(0)) {
      this.head.push(text);
      characters += text.length + 1;
      if (!isComment(text)) counted++;
      if (counted === HEAD_LINES || characters > MAX_HEAD_CHARACTERS) break;
    }
  }

  /** All lines but the first `count`. */
  *after(count: number): Generator<Line> {
    let [number, rest] = [0, ''];
    for (const piece of this.pieces) {
      // DOS ended its files with a control-Z. A last carriage return may be half of a line break.
      const text = rest + piece.replaceAll('\x1a', '');
      let end = text.length;
      while (text[end - 1] === '\r') end--;
      const texts = text.slice(0, end).split(text.includes('\r') ? LINE_BREAK : '\n');
      rest = texts.pop() + text.slice(end);
      for (const text of texts) if (++number > count) yield { number, text };
      if (rest.length > MAX_LINE_CHARACTERS) throw new Error(`line ${number + 1} has no end`);
    }
    if (rest !== '' && ++number > count) yield { number, text: rest.trimEnd() };
  }
}
