import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { Random } from '#detector';
import { KnownSources } from '#imaging';
import { type Figure, reported } from '../figure.js';
import { withScratch } from '../support/deployment.js';
import { profileCli } from '../support/processes.js';
import { catalogueText, writeField } from '../support/simulated-field.js';

const SURVEY_ROWS = 5_000_000;
const KNOWN_ROWS = 1_000_000;
/** About 1,000 square degrees around the field, which is as crowded as LoTSS at a million rows. */
const PATCH = { ra: 164, dec: -16, degrees: 32 };
const FIELD_PX = 2560;
const MATCHED_SOURCES = 200_000;
const SOURCE = { sizeArcsec: 60, beamArcsec: 6 };

/** The memory that a survey's catalogue takes, and what matching known sources adds to scoring. */
export function measure(): AsyncIterable<Figure> {
  return reported((report) =>
    withScratch(async (scratch) => {
      const field = join(scratch, 'field.fits');
      const placed = join(scratch, 'placed.csv');
      writeFileSync(
        placed,
        catalogueText(writeField(field, FIELD_PX, FIELD_PX), FIELD_PX, FIELD_PX),
      );
      const known = await writeCatalogue(join(scratch, 'known.parquet'), KNOWN_ROWS);
      report(await matching(field, placed, known));
      for (const format of ['csv', 'parquet']) {
        const catalogue = await writeCatalogue(join(scratch, `survey.${format}`), SURVEY_ROWS);
        const { peakMb } = await profileCli(['score', field, '--catalogue', catalogue]);
        const measure = `5 million rows of ${format} against a field, peak memory`;
        report({ measure, value: peakMb, unit: 'MB', target: { atMost: 500 } });
      }
    }),
  );
}

async function writeCatalogue(path: string, rows: number): Promise<string> {
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  await connection.run(
    `COPY (
       SELECT 'ILTJ123456.78+' || (10000000 + range) AS Source_Name,
              ${PATCH.ra} + ${PATCH.degrees} * (hash(range, 'ra') / 2 ^ 64) AS RA,
              ${PATCH.dec} + ${PATCH.degrees} * (hash(range, 'dec') / 2 ^ 64) AS "DEC",
              6 + range % 10 AS Maj
       FROM range(${rows})
     ) TO '${path.replaceAll("'", "''")}'`,
  );
  connection.closeSync();
  instance.closeSync();
  return path;
}

async function matching(field: string, placed: string, catalogue: string): Promise<Figure> {
  const scoring = await profileCli(['score', field, '--catalogue', placed, '--format', 'jsonl']);
  const startUp = await profileCli(['--version']);
  const scoredSources = scoring.stdout.trim().split('\n').length;

  const known = await KnownSources.load([catalogue]);
  const random = new Random(1);
  const positions = Array.from({ length: MATCHED_SOURCES }, () => ({
    ra: PATCH.ra + random.uniform(0, PATCH.degrees),
    dec: PATCH.dec + random.uniform(0, PATCH.degrees),
  }));
  const before = process.cpuUsage();
  for (const position of positions) known.match(position, SOURCE.sizeArcsec, SOURCE.beamArcsec);
  const { user, system } = process.cpuUsage(before);
  const scoreMicroseconds = (1e6 * (scoring.cpuSeconds - startUp.cpuSeconds)) / scoredSources;
  return {
    measure: 'matching a source against a million rows, CPU',
    value: (user + system) / MATCHED_SOURCES,
    unit: 'µs',
    baseline: { name: 'scoring it', value: scoreMicroseconds },
    target: { atMost: 0.1 },
  };
}
