import { writeFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../../../test/support/scratch.js';
import { History } from '../history.js';
import { openHistory } from '../testing/open-history.js';
import { plainQuery, query } from '../testing/read.js';
import { databasePath } from './file.js';
import { migrate, SCHEMA_VERSION, storedVersion } from './schema.js';
import { Session } from './session.js';
import { sql } from './sql.js';

it('takes each step once, and none of a step that fails', async () => {
  const instance = await DuckDBInstance.create();
  const steps = ['CREATE TABLE t AS SELECT 1 AS a', 'ALTER TABLE t ADD b INTEGER DEFAULT 2'];
  const failing = new Session(await instance.connect());
  await migrate(failing, 'file', steps.slice(0, 1));
  await expect(migrate(failing, 'file', [...steps, 'DELETE FROM t; FROM u'])).rejects.toThrow();
  failing.close();

  const session = new Session(await instance.connect());
  await migrate(session, 'file', steps);
  expect(await storedVersion(session)).toBe(2);
  expect(await session.rows(sql`FROM t`)).toEqual([{ a: 1, b: 2 }]);
});

it('refuses a newer database and newer Parquet files', async () => {
  const folder = scratchFolder();
  await (await openHistory(folder)).close();
  const newer = SCHEMA_VERSION + 1;
  await plainQuery(
    `ATTACH '${databasePath(folder)}' AS h; INSERT INTO h.migrations VALUES (${newer})`,
  );
  const refusal = `history.duckdb has history format ${newer}, and this oddlobe reads up to`;
  await expect(History.open(folder)).rejects.toThrow(refusal);
  await expect(query(folder, 'FROM sources')).rejects.toThrow(refusal);

  writeFileSync(`${folder}/parquet/VERSION`, `${newer}`);
  await expect(query(folder, 'FROM sources')).rejects.toThrow(
    `parquet has history format ${newer}`,
  );
});
