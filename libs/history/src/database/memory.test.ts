import { DuckDBInstance } from '@duckdb/node-api';
import { expect, it } from 'vitest';
import { runWithSpareMemory } from './memory.js';
import { Session } from './session.js';
import { sql } from './sql.js';

it('gets a statement past the memory limit, and then caps memory again', async () => {
  const instance = await DuckDBInstance.create(':memory:', { memory_limit: '4MB' });
  const session = new Session(await instance.connect());
  const hungry = sql`SELECT len(list(i)) FROM range(1000000) AS t(i)`;
  await expect(session.run(hungry)).rejects.toThrow('Out of Memory');
  await runWithSpareMemory(session, hungry);
  expect(await session.column(sql`SELECT current_setting('memory_limit')`)).toEqual(['122.0 MiB']);
});
