import { type Command, InvalidArgumentError } from 'commander';
import type { ImageChoice } from '#imaging';
import { UsageError } from '#settings';
import { parsePositive, parseWhole } from '../options.js';

const CUTOUT_SIZES_PX = { least: 16, most: 4096 };

export interface InputOptions extends ImageChoice {
  /** Arcseconds. */
  beam?: number;
  known?: string[];
  catalogue?: string;
  raColumn?: string;
  decColumn?: string;
  idColumn?: string;
  carryColumns?: string[] | true;
  findSources?: boolean;
  cutoutSize?: number;
}

export interface WatchOptions extends InputOptions {
  watch?: boolean;
  watchState?: string;
}

export const cutsFields = ({ catalogue, findSources }: InputOptions): boolean =>
  catalogue !== undefined || findSources === true;

const parseHdu = (text: string): number | string => (/^\d+$/.test(text) ? Number(text) : text);

const parseColumnNames = (text: string): string[] | true =>
  text === 'all' || text.split(',').map((name) => name.trim());

function parseCutoutSize(text: string): number {
  const size = parseWhole(text);
  const { least, most } = CUTOUT_SIZES_PX;
  if (size >= least && size <= most) return size;
  throw new InvalidArgumentError(`Expected ${least} to ${most} pixels.`);
}

export function addImageOptions(command: Command): Command {
  return command
    .option('--hdu <n|name>', 'FITS HDU, from 0 (default: the first with an image)', parseHdu)
    .option('--plane <n>', 'plane of a FITS cube, from 0', parseWhole)
    .option('--beam <arcsec>', 'the beam, for images that give none', parsePositive);
}

export function addInputOptions(command: Command): Command {
  return addImageOptions(command)
    .option('--catalogue <file>', "cut this catalogue's sources out of each field")
    .option('--ra-column <name>', "a catalogue's right ascension, if its name is not recognised")
    .option('--dec-column <name>', "a catalogue's declination, if its name is not recognised")
    .option('--id-column <name>', "a catalogue's source names, if its name is not recognised")
    .option(
      '--carry-columns <names>',
      'columns of the catalogue to copy into the metadata, with commas between, or "all"',
      parseColumnNames,
    )
    .option(
      '--find-sources',
      'find the sources in each field; with --catalogue, merge rows that lie on one galaxy',
    )
    .option(
      '--cutout-size <px>',
      'side of the cutouts (default: to fit each source)',
      parseCutoutSize,
    )
    .hook('preAction', (command) => checkColumnFlags(command.opts()));
}

function checkColumnFlags(options: InputOptions): void {
  const { catalogue, known, raColumn, decColumn, idColumn, carryColumns } = options;
  if (catalogue !== undefined) return;
  if (carryColumns) throw new UsageError('--carry-columns needs --catalogue');
  if (!known && (raColumn ?? decColumn ?? idColumn) !== undefined) {
    throw new UsageError('--ra-column, --dec-column and --id-column need a catalogue');
  }
}

export function addWatchOptions(command: Command): Command {
  return command
    .option('--watch', 'keep running, and send files as they land in the folders')
    .option('--watch-state <file>', 'record of sent files (default: under ~/.local/state/oddlobe)');
}
