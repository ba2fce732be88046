import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { SkyPosition } from '../raster.js';
import { ARCSEC_PER_DEGREE } from '../sky/angles.js';
import { nameByPosition } from '../sky/sexagesimal.js';
import { findWithin, indexPositions, type ZoneIndex } from '../sky/zone-index.js';
import { scanCatalogue } from './scan-catalogue.js';
import type { CatalogueColumns } from './source.js';

/** Published lists often round positions to a second of time, which is up to 7.5″ off. */
const LEAST_RADIUS_ARCSEC = 10;
/** A large source covers many rows of a deep catalogue, and every match travels in its alert. */
const MOST_MATCHES_PER_CATALOGUE = 5;

/** A row of a catalogue that lies on a source. */
export interface Match {
  /** The catalogue's file name, without its extension. */
  readonly catalogue: string;
  readonly name: string;
  readonly separationArcsec: number;
}

interface KnownCatalogue {
  readonly name: string;
  readonly index: ZoneIndex;
  /** The rows' names in UTF-8, end to end. Row i's runs from `nameStart[i]` up to the next. */
  readonly names: Uint8Array;
  readonly nameStart: Uint32Array;
}

/** What a worker thread needs. Its arrays are in shared memory, so posting it copies no rows. */
export interface SharedKnownSources {
  readonly catalogues: readonly KnownCatalogue[];
  readonly fingerprint: string;
  readonly warnings: readonly string[];
}

/** Catalogues of sources that are already known, ready for matching by position. */
export class KnownSources {
  constructor(readonly shared: SharedKnownSources) {}

  /** Throws an error that names the file and the cause if one cannot be read. */
  static async load(
    files: readonly string[],
    columns: CatalogueColumns = {},
  ): Promise<KnownSources> {
    const catalogues: KnownCatalogue[] = [];
    const warnings: string[] = [];
    for (const [file, name] of nameCatalogues(files)) {
      try {
        catalogues.push({ name, ...(await readKnown(file, columns, warnings)) });
      } catch (cause) {
        throw new Error(`${file}: ${(cause as Error).message}`, { cause });
      }
    }
    catalogues.sort((a, b) => (a.name < b.name ? -1 : 1));
    return new KnownSources({ catalogues, fingerprint: fingerprintOf(catalogues), warnings });
  }

  /** Changes with the catalogues' names, their rows' names and positions, and the rules of matching. */
  get fingerprint(): string {
    return this.shared.fingerprint;
  }

  /** For the operator: rows that were skipped, and guesses that were made. */
  get warnings(): readonly string[] {
    return this.shared.warnings;
  }

  get catalogues(): { name: string; rows: number }[] {
    return this.shared.catalogues.map(({ name, index }) => ({ name, rows: index.row.length }));
  }

  /** The rows within half the source's size plus half a beam, nearest first. */
  match(
    position: SkyPosition | null | undefined,
    sizeArcsec?: number | null,
    beamArcsec?: number | null,
  ): Match[] {
    if (!position || !Number.isFinite(position.ra + position.dec)) return [];
    const radiusDegrees = matchRadiusArcsec(sizeArcsec || 0, beamArcsec || 0) / ARCSEC_PER_DEGREE;
    return this.shared.catalogues
      .flatMap((catalogue) =>
        findWithin(catalogue.index, position, radiusDegrees)
          .slice(0, MOST_MATCHES_PER_CATALOGUE)
          .map((neighbour) => ({
            catalogue: catalogue.name,
            name: nameAt(catalogue, neighbour.row) || nameByPosition(neighbour.position),
            separationArcsec: Math.round(neighbour.degrees * ARCSEC_PER_DEGREE * 100) / 100,
          })),
      )
      .sort((a, b) => a.separationArcsec - b.separationArcsec);
  }
}

/** A list may give a galaxy's host, a hot spot or its centroid. All lie within its extent. */
const matchRadiusArcsec = (sizeArcsec: number, beamArcsec: number): number =>
  Math.max(LEAST_RADIUS_ARCSEC, (Math.max(sizeArcsec, beamArcsec) + beamArcsec) / 2);

const nameAt = ({ names, nameStart }: KnownCatalogue, row: number): string =>
  Buffer.from(names.buffer).toString('utf8', nameStart[row], nameStart[row + 1]);

/** Files that would share a name keep their paths. */
function nameCatalogues(files: readonly string[]): [file: string, name: string][] {
  const distinct = [...new Set(files)];
  const stems = distinct.map((file) => basename(file).replace(/(?<=.)\.[a-z]+(\.gz)?$/i, ''));
  const isUnique = (stem: string): boolean => stems.indexOf(stem) === stems.lastIndexOf(stem);
  return distinct.map((file, i) => [file, isUnique(stems[i]) ? stems[i] : file]);
}

async function readKnown(
  file: string,
  { raColumn, decColumn, idColumn }: CatalogueColumns,
  warnings: string[],
): Promise<Omit<KnownCatalogue, 'name'>> {
  const [ra, dec, starts]: number[][] = [[], [], [0]];
  let text = Buffer.alloc(0);
  const options = { raColumn, decColumn, idColumn, mayLackColumns: true };
  const report = await scanCatalogue(file, options, (source) => {
    const [start, name] = [starts[ra.length], source.name ?? ''];
    const end = start + Buffer.byteLength(name);
    if (end > text.length) text = Buffer.concat([text], 2 * end);
    text.write(name, start);
    ra.push(source.ra);
    dec.push(source.dec);
    starts.push(end);
  });
  warnings.push(...report.warnings.map((warning) => `${file}: ${warning}`));
  if (report.badRows.length > 0) {
    warnings.push(
      `${file}: rows without a position are skipped, such as ${report.badRows[0].problem}`,
    );
  }

  const names = new Uint8Array(new SharedArrayBuffer(starts[ra.length]));
  const nameStart = new Uint32Array(new SharedArrayBuffer(4 * starts.length));
  text.copy(names);
  nameStart.set(starts);
  return { index: indexPositions(ra, dec), names, nameStart };
}

function fingerprintOf(catalogues: KnownCatalogue[]): string {
  const hash = createHash('sha256').update(`${LEAST_RADIUS_ARCSEC} ${MOST_MATCHES_PER_CATALOGUE}`);
  for (const { name, index, names, nameStart } of catalogues) {
    hash.update(JSON.stringify([name, index.row.length]));
    for (const array of [index.ra, index.dec, index.row, nameStart, names]) hash.update(array);
  }
  return hash.digest('hex').slice(0, 16);
}
