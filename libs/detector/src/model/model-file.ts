import { createHash, randomUUID } from 'node:crypto';
import { readFile, rename, rm, writeFile } from 'node:fs/promises';
import { packageFile } from '#common';
import type { Model } from './model.js';
import { deserialise, serialise } from './serialise.js';

const MAGIC = Buffer.from('ODDLOBE\0');
const FORMAT_VERSION = 2;
const CHECKSUM_START = MAGIC.length + 4;
const BODY_START = CHECKSUM_START + 32;

export const DEFAULT_MODEL_PATH = packageFile('models', 'default.model');

const checksum = (body: Uint8Array): Buffer => createHash('sha256').update(body).digest();

export function encodeModel(model: Model): Buffer {
  const version = Buffer.alloc(4);
  // Version 2 adds a cleaning and lessons. A model with neither can still be read by 0.1.0.
  version.writeUInt32LE(
    model.recipe.cleaning === 'at-position' || model.lessons ? FORMAT_VERSION : 1,
  );
  const body = serialise(model);
  return Buffer.concat([MAGIC, version, checksum(body), body]);
}

export function decodeModel(bytes: Uint8Array): Model {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (!file.subarray(0, MAGIC.length).equals(MAGIC)) throw new Error('not an oddlobe model');
  if (file.length < BODY_START) throw new Error('the model is cut short');
  const version = file.readUInt32LE(MAGIC.length);
  if (version < 1 || version > FORMAT_VERSION) {
    const reads = `this release reads versions up to ${FORMAT_VERSION}`;
    throw new Error(`the model has format version ${version} and ${reads}: upgrade oddlobe`);
  }
  const body = file.subarray(BODY_START);
  if (!checksum(body).equals(file.subarray(CHECKSUM_START, BODY_START))) {
    throw new Error('the model is damaged or cut short: its checksum is wrong');
  }
  const model = deserialise(body) as Model;
  return { ...model, createdAt: new Date(model.createdAt) };
}

export async function loadModel(path = DEFAULT_MODEL_PATH): Promise<Model> {
  try {
    return decodeModel(await readFile(path));
  } catch (cause) {
    throw new Error(`Cannot load the model ${path}: ${(cause as Error).message}`, { cause });
  }
}

/** Replaces the file in one step, so that a reader never sees half a model. */
export async function saveModel(model: Model, path: string): Promise<void> {
  const partial = `${path}.${randomUUID()}.partial`;
  try {
    await writeFile(partial, encodeModel(model));
    await rename(partial, path);
  } catch (cause) {
    await rm(partial, { force: true }).catch(() => undefined);
    const reason = (cause as Error).message.replace(partial, path);
    throw new Error(`Cannot save the model ${path}: ${reason}`, { cause });
  }
}
