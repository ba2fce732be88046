import type { ByteSource } from '../byte-source.js';
import { ImageError } from '../image-error.js';

const BLOCK_BYTES = 2880;
export const CARD_BYTES = 80;
const MAX_CARDS = 200_000;

const QUOTED = /^\s*'([^']*(?:''[^']*)*)'/;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ED][+-]?\d+)?$/i;

/** Header cards by keyword. Those that are undefined are left out. */
export type Cards = Record<string, string | number | boolean | undefined>;

export const paddedToBlocks = (bytes: number): number =>
  Math.ceil(bytes / BLOCK_BYTES) * BLOCK_BYTES;

/** Values are parsed when asked for, so a malformed card that nothing needs does no harm. */
export class Header {
  constructor(
    private readonly fields: Map<string, string | Parsed>,
    readonly history: readonly string[],
    readonly comments: readonly string[],
  ) {}

  keywords(): string[] {
    return [...this.fields.keys()];
  }

  hasAny(prefix: string): boolean {
    for (const keyword of this.fields.keys()) if (keyword.startsWith(prefix)) return true;
    return false;
  }

  text(keyword: string): string | undefined {
    return this.parsed(keyword)?.text;
  }

  /** A number unless the card quotes it or holds something else. */
  value(keyword: string): string | number | undefined {
    const card = this.parsed(keyword);
    return card && !card.isQuoted && Number.isFinite(card.number) ? card.number : card?.text;
  }

  /** Undefined when the card is absent, and an error when it holds something else. */
  number(keyword: string): number | undefined {
    const card = this.parsed(keyword);
    if (card?.text === undefined) return undefined;
    if (Number.isFinite(card.number)) return card.number;
    throw new ImageError('corrupt', `${keyword} = ${JSON.stringify(card.text)} is not a number`);
  }

  /** A length or a number of things, which must be present unless there is a fallback. */
  count(keyword: string, fallback?: number): number {
    const value = this.number(keyword) ?? fallback;
    if (value === undefined) throw new ImageError('corrupt', `the header has no ${keyword}`);
    if (Number.isSafeInteger(value) && value >= 0) return value;
    throw new ImageError('corrupt', `${keyword} = ${value} is not a count`);
  }

  isTrue(keyword: string): boolean {
    return this.text(keyword) === 'T';
  }

  private parsed(keyword: string): Parsed | undefined {
    const field = this.fields.get(keyword);
    if (typeof field !== 'string') return field;
    const card = parseField(field);
    this.fields.set(keyword, card);
    return card;
  }
}

interface Parsed {
  readonly text: string | undefined;
  readonly number: number;
  readonly isQuoted: boolean;
}

function parseField(field: string): Parsed {
  const quoted = field.includes("'") ? QUOTED.exec(field) : null;
  const comment = field.indexOf('/');
  const text = (
    quoted ? quoted[1].replaceAll("''", "'") : comment < 0 ? field : field.slice(0, comment)
  ).trim();
  return { text: text || undefined, number: parseFitsNumber(text), isQuoted: quoted !== null };
}

/** Accepts Fortran's D exponent. NaN for anything that is not a number. */
export const parseFitsNumber = (text: string): number =>
  text !== '' && NUMBER.test(text) ? Number(text) || Number(text.replace(/d/i, 'e')) : NaN;

export function readHeader(
  source: ByteSource,
  offset: number,
): { header: Header; dataOffset: number } {
  const fields = new Map<string, string>();
  const history: string[] = [];
  const comments: string[] = [];
  for (let start = offset; start < offset + MAX_CARDS * CARD_BYTES; start += BLOCK_BYTES) {
    const block = source.read(start, BLOCK_BYTES).toString('latin1');
    for (let at = 0; at + CARD_BYTES <= block.length; at += CARD_BYTES) {
      const keyword = block
        .slice(at, at + 8)
        .trimEnd()
        .toUpperCase();
      if (keyword === 'END') {
        return { header: new Header(fields, history, comments), dataOffset: start + BLOCK_BYTES };
      }
      if (keyword === 'HISTORY') history.push(block.slice(at + 8, at + CARD_BYTES));
      else if (keyword === 'COMMENT') comments.push(block.slice(at + 8, at + CARD_BYTES));
      else if (block[at + 8] === '=' && !fields.has(keyword)) {
        fields.set(keyword, block.slice(at + 9, at + CARD_BYTES));
      }
    }
    if (block.length < BLOCK_BYTES) {
      throw new ImageError('truncated', 'the file is cut short: a FITS header has no END card');
    }
  }
  throw new ImageError('too-large', `a FITS header is over the limit of ${MAX_CARDS} cards`);
}
