export interface DecodedText {
  readonly text: string;
  /** The bytes were not Unicode, and were read as Windows-1252, which is what Excel writes. */
  readonly isGuessed: boolean;
}

const XML_ENCODING = /^<\?xml[^>]*\sencoding=["'](?!utf-?16)([\w-]+)/i;

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, or what an XML prolog declares. */
export function decodeText(bytes: Uint8Array): DecodedText {
  try {
    const text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
    return { text, isGuessed: false };
  } catch {
    return { text: new TextDecoder('windows-1252').decode(bytes), isGuessed: true };
  }
}

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return XML_ENCODING.exec(String.fromCharCode(...bytes.subarray(0, 200)))?.[1] ?? 'utf-8';
}
