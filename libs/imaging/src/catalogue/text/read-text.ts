import { readAstropyMetadata } from '../astropy-metadata.js';
import type { CatalogueColumns } from '../source.js';
import { frameInRemarks } from '../stated-frame.js';
import { type Column, describeColumns, type Table } from '../table.js';
import { readDelimited } from './delimited.js';
import { readCds, readIpac, readSExtractor } from './fixed-formats.js';
import { findHeading } from './heading.js';
import { hasContent, isComment, Lines } from './lines.js';
import { readRegions } from './regions.js';
import { readSkyModel } from './sky-model.js';

const ECSV_START = /^#\s*%ECSV/;
const VIZIER_COLUMN = /^#Column\t([^\t]+)\t[^\t]*\t([^\t]*)(?:.*\[ucd=([^\]]*)\])?/;

/** The table in a text file, whatever its format. */
export function readTextTable(pieces: Iterable<string>, named: CatalogueColumns): Table {
  const lines = new Lines(pieces);
  return (
    readEcsv(lines, named) ??
    readRegions(lines) ??
    readSkyModel(lines) ??
    readIpac(lines) ??
    readCds(lines) ??
    readSExtractor(lines) ??
    readPlainTable(lines, named)
  );
}

/** astropy's CSV, which has YAML in the comments above it. */
function readEcsv(lines: Lines, named: CatalogueColumns): Table | undefined {
  const start = lines.head.findIndex((line) => ECSV_START.test(line));
  if (start < 0) return undefined;
  const end = lines.head.findIndex((line, i) => i > start && hasContent(line));
  const header = lines.head
    .slice(start + 1, end < 0 ? undefined : end)
    .filter((line) => !line.startsWith('##'));
  const { columns, frame } = readAstropyMetadata(
    header.map((line) => line.replace(/^# ?/, '')).join('\n'),
  );
  const table = readPlainTable(
    lines,
    named,
    lines.head.map((line) => (isComment(line) ? '' : line)),
  );
  return { ...table, columns: describeColumns(table.columns, columns), frame };
}

function readPlainTable(lines: Lines, named: CatalogueColumns, head = lines.head): Table {
  const heading = findHeading(head, named);
  if (!heading) return { columns: [], placeName: 'line', rows: () => [] };
  const { columns, rows } = readDelimited(lines, heading, named);

  const firstRow = head.findIndex(
    (line, i) => i >= heading.lineCount && !isComment(line) && /\d/.test(line),
  );
  const remarks = head
    .slice(0, firstRow < 0 ? undefined : firstRow)
    .filter((_, i) => i !== heading.lineCount - 1);
  return {
    columns: describeColumns(columns, remarks.flatMap(vizierColumn).reverse()),
    // VizieR lists every frame that any of its columns uses, and describes each column.
    frame: frameInRemarks(
      remarks.filter((line) => !/^#(Column|Coosys|INFO)/.test(line)).join('\n'),
    ),
    placeName: 'line',
    rows,
  };
}

function vizierColumn(line: string): Column[] {
  const [, name, description, ucd] = VIZIER_COLUMN.exec(line) ?? [];
  return name ? [{ name, description, ucd }] : [];
}
