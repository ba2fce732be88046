import { messageOf } from '#common';
import type { Session } from './session.js';
import { literal, type Sql, sql } from './sql.js';

/** DuckDB fills whatever it is given with blocks that were just written and are seldom read. */
export const MEMORY_LIMIT = '128MB';
const EMERGENCY_LIMIT = '1GB';

/** For a statement that must get through: rows of the largest size allowed can pass the limit. */
export async function runWithSpareMemory(session: Session, statement: Sql): Promise<void> {
  try {
    await session.run(statement);
  } catch (error) {
    if (!messageOf(error).startsWith('Out of Memory')) throw error;
    await session.run(sql`SET memory_limit = ${literal(EMERGENCY_LIMIT)}`);
    await session
      .run(statement)
      .finally(() => session.run(sql`SET memory_limit = ${literal(MEMORY_LIMIT)}`));
  }
}
