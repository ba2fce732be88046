import { readFile } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';
import { decodeText } from '#imaging';
import { causeOf } from '../inputs/input.js';
import { listFiles } from '../inputs/list-files.js';
import { note } from '../output/text.js';
import type { Sides } from './compare.js';

const LEAST_ANOMALOUS_RATING = 4;
/** The header may stand under a title or a comment. */
const HEADER = /^(?=.*\bfile\b)(?=.*\brating\b).*?([,;\t]).*$/im;

/** The folder's images, parted by their ratings. Those with no rating are left out. */
export async function readRatings(ratingsFile: string, folder: string): Promise<Sides> {
  const rows = await readRows(ratingsFile).catch((error: unknown) => {
    throw new Error(`${ratingsFile}: ${causeOf(error)}`);
  });
  const files = listFiles([folder]);
  const find = finderAmong(files, [dirname(ratingsFile), folder]);
  const ratings = new Map<string, number>();
  for (const { name, rating, line } of rows) {
    const file = find(name);
    if (file === undefined) continue;
    if ((ratings.get(file) ?? rating) !== rating)
      throw new Error(`${ratingsFile}, line ${line}: ${name} has two ratings`);
    ratings.set(file, rating);
  }
  const rated = files.filter((file) => ratings.has(file));
  const anomalous = rated.filter((file) => ratings.get(file)! >= LEAST_ANOMALOUS_RATING);
  const normal = rated.filter((file) => ratings.get(file)! < LEAST_ANOMALOUS_RATING);
  if (anomalous.length === 0 || normal.length === 0) {
    const found = `${anomalous.length} rated ${LEAST_ANOMALOUS_RATING} or more and ${normal.length} rated lower`;
    throw new Error(
      `${ratingsFile}: of the ${files.length} images in ${folder} it has ${found}, and needs both`,
    );
  }
  if (rated.length < files.length)
    note(`Left out ${files.length - rated.length} images with no rating`);
  return {
    normal: new Map([['rated lower', normal]]),
    anomalous: new Map([[`rated ${LEAST_ANOMALOUS_RATING}+`, anomalous]]),
  };
}

async function readRows(file: string): Promise<{ name: string; rating: number; line: number }[]> {
  const text = decodeText(await readFile(file)).text.replace(/\r\n?/g, '\n');
  const header = HEADER.exec(text);
  if (!header) throw new Error('found no header with the columns file and rating');
  const records = parse<{ record: Record<string, string | undefined>; info: { lines: number } }>(
    text,
    {
      from_line: text.slice(0, header.index).split('\n').length,
      delimiter: header[1],
      columns: (names: string[]) => names.map((name) => name.trim().toLowerCase()),
      trim: true,
      info: true,
      relax_column_count: true,
      skip_empty_lines: true,
    },
  );
  return records.flatMap(({ record: { file: name, rating: cell }, info: { lines: line } }) => {
    if (!name || !cell) return [];
    const rating = Number(cell.replace(',', '.'));
    if (!Number.isFinite(rating))
      throw new Error(`line ${line}: the rating "${cell}" is not a number`);
    return { name: name.replaceAll('\\', '/'), rating, line };
  });
}

/** A name is a path from one of the roots, or a bare file name that only one image has. */
function finderAmong(
  files: readonly string[],
  roots: readonly string[],
): (name: string) => string | undefined {
  const byPath = new Map(files.map((file) => [resolve(file), file]));
  const byName = new Map<string, string | undefined>();
  for (const file of files)
    byName.set(basename(file), byName.has(basename(file)) ? undefined : file);
  return (name) =>
    roots.map((root) => byPath.get(resolve(root, name))).find(Boolean) ?? byName.get(name);
}
