import type { Figure } from '../figure.js';
import { withBroker, withScratch, withServed } from '../support/deployment.js';
import { peakMemoryMb } from '../support/peak-memory.js';
import { runCli } from '../support/processes.js';
import { pollUntil } from '../support/served.js';
import { surveyFolder } from '../support/survey-folder.js';

const BACKLOG = 50_000;

/** A scorer with a single worker starts behind 50,000 messages, which the broker could pour in at once. */
export function measure(): Promise<Figure[]> {
  return withBroker(async (broker) => {
    await withScratch((scratch) =>
      runCli(['submit', surveyFolder(scratch, 'backlog', BACKLOG), '--brokers', broker]),
    );
    return withServed(
      ['--role', 'scorer', '--workers', '1', '--brokers', broker],
      async (scorer) => {
        const peakUntilLag = (lag: number): Promise<number> =>
          peakMemoryMb(
            scorer,
            pollUntil(
              async () =>
                (await scorer.metric('oddlobe_consumer_lag{group="oddlobe-scorer"}')) <= lag,
            ),
          );
        const baseline = { name: 'first 10,000', value: await peakUntilLag(BACKLOG - 10_000) };
        const value = await peakUntilLag(0);
        return [
          {
            measure: "scorer's memory over a backlog of 50,000",
            value,
            unit: 'MB',
            baseline,
            target: { atMost: 1.2 },
          },
        ];
      },
    );
  });
}
