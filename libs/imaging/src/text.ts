import { type ByteSource, memorySource } from './byte-source.js';

export interface DecodedText {
  readonly text: string;
  /** The bytes were not Unicode, and were read as Windows-1252, which is what Excel writes. */
  readonly isGuessed: boolean;
}

/** Text that is too long to hold. Each loop over `pieces` reads it again from the start. */
export interface StreamedText extends Pick<DecodedText, 'isGuessed'> {
  readonly pieces: Iterable<string>;
}

const XML_ENCODING = /^<\?xml[^>]*\sencoding=["'](?!utf-?16)([\w-]+)/i;
const PROLOG_BYTES = 200;
const PIECE_BYTES = 2 ** 16;

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, or what an XML prolog declares. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const { pieces, isGuessed } = streamText(memorySource(bytes));
  return { text: [...pieces].join(''), isGuessed };
}

/** As `decodeText`, a piece at a time. */
export function streamText(source: ByteSource): StreamedText {
  const stated = encodingOf(source.read(0, PROLOG_BYTES));
  const isGuessed = !decodesAs(stated, source);
  const encoding = isGuessed ? 'windows-1252' : stated;
  return { pieces: { [Symbol.iterator]: () => decodePieces(encoding, source) }, isGuessed };
}

function* decodePieces(encoding: string, source: ByteSource): Generator<string> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  for (let offset = 0; offset < source.size; offset += PIECE_BYTES) {
    const stream = offset + PIECE_BYTES < source.size;
    yield decoder.decode(source.read(offset, PIECE_BYTES), { stream });
  }
}

function decodesAs(encoding: string, source: ByteSource): boolean {
  try {
    const pieces = decodePieces(encoding, source);
    while (!pieces.next().done);
    return true;
  } catch {
    return false;
  }
}

function encodingOf(start: Buffer): string {
  const [first, second] = start;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return XML_ENCODING.exec(start.toString('latin1'))?.[1] ?? 'utf-8';
}
