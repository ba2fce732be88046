import { type Row, rowOfCells, type Table } from '../table.js';
import { hasContent, type Lines } from './lines.js';

const FORMAT_LINE = /^\s*(?:#\s*)?format\s*=\s*(.*)$|^\s*#\s*\((.*)\)\s*=\s*format/i;
/** A spectrum is a list in brackets, and a quoted default may hold one. */
const COMMA_CELL = /(?<=^|,)(?:\[[^\]]*\]|'[^']*'|"[^"]*"|[^,])*/g;
const BLANK_CELL = /(?:\[[^\]]*\]|'[^']*'|"[^"]*"|\S)+/g;

/** The sky models of LOFAR's makesourcedb and BBS, which WSClean, PyBDSF and LSMTool write. */
export function readSkyModel(lines: Lines): Table | undefined {
  const index = lines.head.findIndex((line) => FORMAT_LINE.test(line) && /\bra/i.test(line));
  if (index < 0) return undefined;
  const format = lines.head[index].replace(FORMAT_LINE, '$1$2');
  const pattern = format.replace(/\[.*?\]/g, '').includes(',') ? COMMA_CELL : BLANK_CELL;
  const split = (line: string): string[] => (line.match(pattern) ?? []).map(unquoted);
  const fields = split(format).map((field) => field.split('=').map(unquoted));
  const [name, patch] = [/^name$/i, /^patch$/i].map((key) =>
    fields.findIndex(([field]) => key.test(field)),
  );
  // A comment that only looks like a format line stands over an ordinary header.
  if (name < 0 || !fields.some(([field]) => /^type$/i.test(field))) return undefined;

  function* rows(): Generator<Row> {
    for (const { number, text } of lines.after(index + 1)) {
      if (!hasContent(text.replaceAll(',', ''))) continue;
      const given = split(text);
      // A line with no name gives the centre of a patch, which is a group of sources.
      if (patch >= 0 && given[name] === '') continue;
      const cells = fields.map(([, fallback = ''], i) => given[i] || fallback);
      yield rowOfCells(number, cells, fields.length);
    }
  }
  return { columns: fields.map(([field]) => ({ name: field })), placeName: 'line', rows };
}

const unquoted = (text: string): string => text.trim().replace(/^(['"])(.*)\1$/, '$2');
