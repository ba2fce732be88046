import { createHash } from 'node:crypto';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { note } from '../output/text.js';
import { causeOf } from './input.js';

const VERSION = 1;
const HEADING = `oddlobe sent files ${VERSION}`;
const FIRST_LINE = /^oddlobe sent files (\d+)$/;
const KEY_LENGTH = 32;

export const keyOf = (...parts: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, KEY_LENGTH);

/** Outside the watched folders, which may be read-only or emptied by the pipeline that fills them. */
export function defaultStatePath(job: string): string {
  const stateHome = process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state');
  return join(stateHome, 'oddlobe', `watch-${job}.txt`);
}

/**
 * The keys of the files that a monitor has accepted, one to a line. Losing a line only sends a file
 * again, which changes nothing, so writes are not synced and a failure to write is not fatal.
 */
export class SentFiles {
  private readonly keys: Set<string>;
  private hasWarned = false;

  /** Forgets the keys that are not `present`, so that the record stays as small as the folders. */
  constructor(
    private readonly path: string,
    present: ReadonlySet<string>,
  ) {
    this.keys = new Set(this.load().filter((key) => present.has(key)));
    this.write(() => {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(`${path}.tmp`, [HEADING, ...this.keys, ''].join('\n'));
      renameSync(`${path}.tmp`, path);
    });
  }

  get size(): number {
    return this.keys.size;
  }

  wasSentEarlier(key: string): boolean {
    return this.keys.has(key);
  }

  add(key: string): void {
    // The record may have been deleted to have everything sent again.
    const start = existsSync(this.path) ? '' : `${HEADING}\n`;
    this.write(() => appendFileSync(this.path, `${start}${key}\n`));
  }

  private load(): string[] {
    const text = existsSync(this.path) ? readFileSync(this.path, 'utf8') : '';
    if (text === '') return [];
    const [first, ...keys] = text.split('\n');
    const version = FIRST_LINE.exec(first)?.[1];
    if (version === undefined) throw new Error(`${this.path} is not a record of sent files`);
    if (Number(version) > VERSION) {
      throw new Error(`${this.path} has version ${version}, from a newer oddlobe; upgrade`);
    }
    return keys;
  }

  private write(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (this.hasWarned) return;
      this.hasWarned = true;
      note(`Cannot write ${this.path} (${causeOf(error)}); a restart will send files again.`);
    }
  }
}
