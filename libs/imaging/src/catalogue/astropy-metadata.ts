import { parseDocument } from 'yaml';
import { z } from 'zod';
import { frameInRemarks } from './stated-frame.js';
import type { Column, StatedFrame, Table } from './table.js';

const text = z.string().optional().catch(undefined);

const entries = z.record(z.string(), z.unknown());
const orderedMap = z
  .union([z.map(z.string(), z.unknown()).transform((map) => Object.fromEntries(map)), entries])
  .catch({});

const headerSchema = z.object({
  datatype: z.array(
    z.object({ name: z.string(), unit: text, description: text, meta: orderedMap }),
  ),
  meta: orderedMap,
});

const skyCoordSchema = z.object({
  frame: z.string(),
  equinox: z.object({ jd1: z.coerce.number(), jd2: z.coerce.number() }).optional(),
});

const J2000_DAY = 2_451_545;
const DAYS_PER_YEAR = 365.25;

/** The units and frames in the YAML that astropy puts in ECSV, Parquet and FITS tables. */
export function readAstropyMetadata(yaml: string): Pick<Table, 'columns' | 'frame'> {
  // TOPCAT puts the bar of a block of text on a line of its own, which YAML does not allow.
  const mended = yaml.replace(/: *\n *\|$/gm, ': |');
  // The failsafe schema reads astropy's own tags as plain maps, and every value as text.
  const document = parseDocument(mended, { schema: 'failsafe', uniqueKeys: false });
  const header = headerSchema.safeParse(
    document.errors.length === 0 && document.toJS({ maxAliasCount: 10_000 }),
  );
  if (!header.success)
    throw new Error("the header that gives the columns' units is not sound YAML");

  const { __serialized_columns__: serialized, ...meta } = header.data.meta;
  const objects = orderedMap.parse(serialized);
  const columns = header.data.datatype.map(
    ({ name, unit, description, meta: { ucd } }): Column => ({
      name,
      unit,
      description,
      ucd: text.parse(ucd),
      // A SkyCoord called `coord` is stored as the columns coord.ra and coord.dec.
      frame: frameOfSkyCoord(objects[name.replace(/\.\w+$/, '')]),
    }),
  );
  return { columns, frame: frameInRemarks(JSON.stringify(meta)) };
}

function frameOfSkyCoord(object: unknown): StatedFrame | undefined {
  const { data } = skyCoordSchema.safeParse(object);
  if (!data?.equinox) return data && { system: data.frame };
  const year = 2000 + (data.equinox.jd1 + data.equinox.jd2 - J2000_DAY) / DAYS_PER_YEAR;
  // Besselian and Julian years differ by under a day.
  return { system: data.frame, equinox: year.toFixed(2) };
}
