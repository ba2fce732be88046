import { z } from 'zod';
import type { Outcome } from '#history';
import type { Reject } from '#messages';

/** What became of an upload. */
export const receipt = z.object({
  observationId: z.string().describe('Also the id of its alert or its reject'),
  verdict: z
    .enum(['scored', 'empty', 'rejected', 'pending'])
    .describe('On Kafka a new cutout is pending: it is scored after the answer'),
  score: z.number().nullish(),
  rarity: z.number().nullish(),
  alert: z.boolean().optional(),
  flags: z.array(z.string()).optional(),
  cause: z.string().optional().describe('The kind of fault, if it was rejected'),
  reason: z.string().nullish().describe('Why it is empty or was rejected'),
});
export type Receipt = z.infer<typeof receipt>;

export function receiptOfSource(source: Outcome): Receipt {
  const { observationId, status, score, rarity, alert, flags, reason = null } = source;
  return { observationId, verdict: status, score, rarity, alert, flags, reason };
}

export function receiptOfReject({ rejectId, cause, reason }: Reject): Receipt {
  return { observationId: rejectId, verdict: 'rejected', cause, reason };
}
