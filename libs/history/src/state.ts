import type { Database } from './database/database.js';
import { type Sql, sql } from './database/sql.js';

type Json = object | string | number | boolean | null;

/** Small JSON values that the archive keeps across restarts, such as a webhook's place. */
export class State {
  constructor(private readonly database: Database) {}

  async get<Value>(key: string): Promise<Value | undefined> {
    const row = await this.database.read((session) =>
      session.row<{ value: string }>(sql`SELECT value FROM state WHERE key = ${key}`),
    );
    return row && (JSON.parse(row.value) as Value);
  }

  async set(key: string, value: Json): Promise<void> {
    await this.database.write((session) => session.run(settingOf(key, value)));
  }
}

export const settingOf = (key: string, value: Json): Sql =>
  sql`INSERT OR REPLACE INTO state VALUES (${key}, ${JSON.stringify(value)})`;
