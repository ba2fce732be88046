import { access, constants, mkdir, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { causeOf } from '../inputs/input.js';

/** Makes a result's folder, and finds a path that cannot be written before the long work starts. */
export async function prepareFile(path: string): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    if (existing?.isDirectory()) throw new Error('it is a folder');
    await mkdir(dirname(path), { recursive: true });
    await access(dirname(path), constants.W_OK);
  } catch (cause) {
    throw new Error(`Cannot write ${path}: ${causeOf(cause)}`, { cause });
  }
}
