import {
  closeSync,
  type Dirent,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { startsLikeImage } from '#imaging';
import { note } from '../output/text.js';
import { IMAGE_EXTENSION } from './input.js';
import type { InputOptions } from './options.js';

/** Hidden files, and the names under which downloads and editors keep unfinished ones. */
const UNFINISHED = /^\.|(~|\.(part|partial|filepart|tmp|temp|crdownload))$/i;
const SNIFFED_BYTES = 1024;
const NAMED_IN_NOTE = 3;

/** The files that were named, and the images in the folders that were named, in order of name. */
export function listFiles(paths: string[], options: InputOptions = {}): string[] {
  const files: string[] = [];
  const skipped: string[] = [];
  for (const path of paths) {
    if (!statOf(path)?.isDirectory()) files.push(path);
    else for (const file of walk(path)) (isImage(file, options) ? files : skipped).push(file);
  }
  if (skipped.length > 0) {
    const more =
      skipped.length > NAMED_IN_NOTE ? ` and ${skipped.length - NAMED_IN_NOTE} more` : '';
    note(`Skipped as not images: ${skipped.slice(0, NAMED_IN_NOTE).join(', ')}${more}`);
  }
  if (files.length === 0) throw new Error(`no images in ${paths.join(', ')}`);
  return files;
}

/** Follows links, but never into a folder twice. A folder that cannot be listed is given as a file. */
export function* walk(folder: string, visited = new Set<string>()): Generator<string> {
  let entries: Dirent[];
  try {
    const real = realpathSync(folder);
    if (visited.has(real)) return;
    visited.add(real);
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    yield folder;
    return;
  }
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (UNFINISHED.test(entry.name)) continue;
    const path = join(folder, entry.name);
    const kind = entry.isSymbolicLink() ? statOf(path) : entry;
    if (kind?.isDirectory()) yield* walk(path, visited);
    else if (!kind || kind.isFile()) yield path;
  }
}

/** By name or by content. A file that cannot be read counts, so that it gets reported. */
export function isImage(file: string, { catalogue }: InputOptions): boolean {
  if (catalogue !== undefined && resolve(file) === resolve(catalogue)) return false;
  if (IMAGE_EXTENSION.test(file)) return true;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    const start = Buffer.alloc(SNIFFED_BYTES);
    return startsLikeImage(start.subarray(0, readSync(descriptor, start)));
  } catch {
    return true;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Undefined for any fault, which shows again, with its cause, when the file is read. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
