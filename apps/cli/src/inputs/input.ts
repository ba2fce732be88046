import { basename } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import type { SkyImage } from '#imaging';
import type { Cutout } from '#messages';

/** A file that is a cutout already is not decoded here, and so has no position yet. */
export interface InputCutout extends Cutout {
  file: string;
}

/** A source of a field, as pixels. Only a sender needs to make a file of them. */
export interface FieldCutout extends Omit<InputCutout, 'image'> {
  pixels: SkyImage;
}

/** A file or a catalogue row that gave no cutout. */
export interface InputProblem {
  id: string | null;
  file: string;
  problem: string;
}

export type Input = InputCutout | FieldCutout | InputProblem;

export const IMAGE_EXTENSION = /\.(fits?|fts|fz|png|jpe?g)(\.(gz|fz|bz2|xz|zst|z|zip))?$/i;
/** Letters only, since names made from coordinates have full stops in them. */
const OTHER_EXTENSION = /(?<=.)(\.[a-z]{1,4})?\.gz$|(?<=.)\.[a-z]{1,4}$/i;

export function idOf(file: string): string {
  const name = basename(file);
  return name.replace(IMAGE_EXTENSION.test(name) ? IMAGE_EXTENSION : OTHER_EXTENSION, '') || name;
}

/** The cause alone, without the call and the path that Node adds to a system error. */
export function causeOf(error: unknown): string {
  const { errno, syscall, message } = error as NodeJS.ErrnoException;
  return (syscall && errno && getSystemErrorMap().get(errno)?.[1]) || message;
}

export const problemWith = (file: string, error: unknown): InputProblem => ({
  id: idOf(file),
  file,
  problem: causeOf(error),
});
