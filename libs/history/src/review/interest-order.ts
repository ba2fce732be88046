import type { Observable } from 'rxjs';
import { rankByLabels } from '#detector';
import type { Session } from '../database/session.js';
import { type Sql, sql } from '../database/sql.js';
import { encodeCursor, positionOf } from '../queries/cursor.js';
import { orderedSeqs } from '../queries/paging.js';
import type { Page } from '../shapes.js';
import { type Described, DescriptorCache } from './descriptor-cache.js';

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
  private readonly labelledCache = new DescriptorCache();
  private readonly candidateCache = new DescriptorCache();

  constructor(revised: Observable<unknown>) {
    revised.subscribe(() => {
      this.labelledCache.clear();
      this.candidateCache.clear();
    });
  }

  async page(
    session: Session,
    conditions: Sql,
    { limit, cursor }: { limit: number; cursor?: string },
  ): Promise<Page<number>> {
    // Later pages ignore what was stored or labelled after the first, which would shift them.
    const [offset, lastSeq, labelledMs] = cursor
      ? positionOf(cursor)
      : await firstPosition(session);
    const labels = sql`(FROM labels WHERE label IS NOT NULL AND epoch_ms(labelled_at) <= ${labelledMs})`;
    const ranked = await this.rank(session, sql`${conditions} AND seq <= ${lastSeq}`, labels);
    const end = offset + limit;
    return {
      items: ranked.slice(offset, end),
      next: end < ranked.length ? encodeCursor(ORDER, [end, lastSeq, labelledMs]) : null,
      total: ranked.length,
    };
  }

  private async rank(session: Session, conditions: Sql, labels: Sql): Promise<number[]> {
    const labelled = await session.rows<Labelled>(sql`
      SELECT source_seq AS seq, label = 'interesting' AS is_interesting FROM ${labels}
      QUALIFY row_number() OVER (PARTITION BY is_interesting ORDER BY labelled_at DESC, seq)
        <= ${EXAMPLES_OF_EACH}
      ORDER BY seq`);
    const examples = await this.labelledCache.describe(session, labelled);

    const eligible = sql`${conditions}
      AND score IS NOT NULL AND seq NOT IN (SELECT source_seq FROM ${labels})`;
    const request = { order: 'review', limit: CANDIDATES } as const;
    const { items: rarest } = await orderedSeqs(session, sql`sources`, eligible, request);
    if (examples.length === 0) return rarest;

    const candidates = await this.candidateCache.describe(
      session,
      rarest.map((seq) => ({ seq })),
    );
    return rankInGroups(candidates, examples).map(({ seq }) => seq);
  }
}

/**
 * Descriptors of two banks cannot be compared, and flagged sources must stay last. So sources trade
 * places only within their group, and a bank that has no labels yet stays in the order of rarity.
 */
function rankInGroups(candidates: Described[], examples: (Described & Labelled)[]): Described[] {
  const groupOf = ({ bank, isFlagged }: Described): string => `${isFlagged} ${bank}`;
  const queues = new Map<string, Described[]>();
  for (const group of new Set(candidates.map(groupOf))) {
    const members = candidates.filter((candidate) => groupOf(candidate) === group);
    const ofBank = examples.filter(({ bank }) => bank === members[0].bank);
    queues.set(group, ofBank.length > 0 ? rankByLabels(members, ofBank) : members);
  }
  return candidates.map((candidate) => queues.get(groupOf(candidate))!.shift()!);
}

async function firstPosition(session: Session): Promise<number[]> {
  const [{ lastSeq, labelledMs }] = await session.rows<Record<string, number | null>>(sql`
    SELECT (SELECT max(seq) FROM sources) AS last_seq,
      (SELECT epoch_ms(max(labelled_at)) FROM labels) AS labelled_ms`);
  return [0, lastSeq ?? 0, labelledMs ?? 0];
}
