import type { Session } from '../database/session.js';
import { allOf, given, type Sql, sql } from '../database/sql.js';
import { encodeCursor, positionOf } from '../queries/cursor.js';
import { pageOfSeqs, rowsAt } from '../queries/paging.js';
import type { Page } from '../shapes.js';
import { interestOf } from './rank-by-labels.js';

const ORDER = 'interesting';
const CANDIDATES = 2000;
/** The newest this many of the interesting sources count, and as many of the others. */
const EXAMPLES_OF_EACH = 100;

interface Labelled {
  seq: number;
  isInteresting: boolean;
}

/** "More like my interesting ones": the rarest unlabelled sources, put in order by the labels. */
export class InterestOrder {
  /** Those of the last request. The next needs nearly the same, from all over the file. */
  private descriptors = new Map<number, Float32Array>();

  async page(
    session: Session,
    conditions: Sql,
    { limit, cursor }: { limit: number; cursor?: string },
  ): Promise<Page<number>> {
    // Later pages ignore what was stored or labelled after the first, which would shift them.
    const [offset, lastSeq, labelledMs] = cursor
      ? positionOf(cursor)
      : await firstPosition(session);
    const labels = sql`(FROM labels WHERE epoch_ms(labelled_at) <= ${labelledMs})`;
    const ranked = await this.rank(session, sql`${conditions} AND seq <= ${lastSeq}`, labels);
    const end = offset + limit;
    return {
      items: ranked.slice(offset, end),
      next: end < ranked.length ? encodeCursor(ORDER, [end, lastSeq, labelledMs]) : null,
      total: ranked.length,
    };
  }

  private async rank(session: Session, conditions: Sql, labels: Sql): Promise<number[]> {
    const bank = await bankOfInterest(session, labels);
    const eligible = allOf(
      conditions,
      sql`status = 'scored' AND seq NOT IN (SELECT source_seq FROM ${labels})`,
      given(bank, (id) => sql`bank = ${id}`),
    );
    const request = { order: 'rarity', limit: CANDIDATES } as const;
    const { items: rarest } = await pageOfSeqs(session, sql`sources`, eligible, request);
    if (bank === undefined) return rarest;

    const labelled = await session.rows<Labelled>(sql`
      SELECT seq, label = 'interesting' AS is_interesting
      FROM ${labels} JOIN sources ON seq = source_seq WHERE bank = ${bank} AND status = 'scored'
      QUALIFY row_number() OVER (PARTITION BY is_interesting ORDER BY labelled_at DESC, seq)
        <= ${EXAMPLES_OF_EACH}
      ORDER BY seq`);
    const descriptorOf = await this.load(session, [...rarest, ...labelled.map(({ seq }) => seq)]);
    const interest = interestOf(
      rarest.map(descriptorOf),
      labelled.map(({ seq, isInteresting }) => ({ descriptor: descriptorOf(seq), isInteresting })),
    );
    return [...rarest.keys()].sort((a, b) => interest[b] - interest[a]).map((i) => rarest[i]);
  }

  private async load(session: Session, seqs: number[]): Promise<(seq: number) => Float32Array> {
    const known = this.descriptors;
    const fetched = await rowsAt<{ seq: number; descriptor: Float32Array }>(
      session,
      sql`SELECT seq, descriptor FROM sources`,
      seqs.filter((seq) => !known.has(seq)),
    );
    for (const { seq, descriptor } of fetched) known.set(seq, descriptor);
    const descriptorOf = (seq: number): Float32Array => known.get(seq)!;
    this.descriptors = new Map(seqs.map((seq) => [seq, descriptorOf(seq)]));
    return descriptorOf;
  }
}

async function firstPosition(session: Session): Promise<number[]> {
  const [{ lastSeq, labelledMs }] = await session.rows<Record<string, number | null>>(sql`
    SELECT (SELECT max(seq) FROM sources) AS last_seq,
      (SELECT epoch_ms(max(labelled_at)) FROM labels) AS labelled_ms`);
  return [0, lastSeq ?? 0, labelledMs ?? 0];
}

/** Descriptors of two banks cannot be compared, so the newest interesting source picks one. */
async function bankOfInterest(session: Session, labels: Sql): Promise<string | undefined> {
  const banks = await session.column<string>(sql`
    SELECT bank FROM ${labels} JOIN sources ON seq = source_seq
    WHERE label = 'interesting' AND status = 'scored' ORDER BY seq DESC LIMIT 1`);
  return banks.at(0);
}
