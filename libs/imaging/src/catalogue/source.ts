import type { SkyPosition } from '../raster.js';

export interface CatalogueSource extends SkyPosition {
  readonly name?: string;
  /** The largest extent that the catalogue gives. */
  readonly sizeArcsec?: number;
  /** The cells asked for with `carryColumns`, by the names of their columns. */
  readonly columns?: Readonly<Record<string, string>>;
}

/** The columns to use, where their names are not recognised. */
export interface CatalogueColumns {
  readonly raColumn?: string;
  readonly decColumn?: string;
  readonly idColumn?: string;
}

export interface CatalogueOptions extends CatalogueColumns {
  /** The named columns are meant for several catalogues, so this one need not have them. */
  readonly mayLackColumns?: boolean;
  /** Further columns to keep with each source, or true for all. */
  readonly carryColumns?: readonly string[] | true;
}
