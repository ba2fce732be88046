import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { encodeCutout, observationId } from '#messages';
import { simulateSurvey } from '#simulator';
import { upload } from '../support/cutouts.js';
import type { Deployment } from './deployment.js';

const TICK_MS = 100;
const BROKEN_EVERY = 23;
const OVER_HTTP_EVERY = 7;

/** A survey that keeps sending, mostly to Kafka and partly over HTTP, and never retries. */
export class Feed {
  /** By id: the observation's id, and whether its image is beyond reading. */
  readonly sent = new Map<string, { observationId: string; isBroken: boolean }>();
  readonly accepted = new Set<string>();
  private readonly underWay = new Set<Promise<unknown>>();
  private readonly running: Promise<void>;
  private isStopped = false;

  constructor(
    private readonly deployment: Deployment,
    seed: number,
  ) {
    const mix = { compact: 4, frii: 3, 'x-shaped': 1, ring: 1 };
    this.running = this.run(simulateSurvey({ seed, mix }));
    onTestFinished(() => void (this.isStopped = true));
  }

  async stop() {
    this.isStopped = true;
    await this.running;
    await Promise.all(this.underWay);
  }

  private async run(survey: ReturnType<typeof simulateSurvey>) {
    while (!this.isStopped) {
      this.offer(survey.next().value.fits);
      await sleep(TICK_MS);
    }
  }

  private offer(whole: Buffer) {
    const serial = this.sent.size + 1;
    const isBroken = serial % BROKEN_EVERY === 0;
    const [id, fits] = [`source-${serial}`, isBroken ? whole.subarray(0, 5000) : whole];
    this.sent.set(id, { observationId: observationId(id, fits), isBroken });
    const sending = (serial % OVER_HTTP_EVERY ? this.publish(id, fits) : this.post(id, fits))
      .then(() => this.accepted.add(id))
      .catch(() => {})
      .finally(() => this.underWay.delete(sending));
    this.underWay.add(sending);
  }

  private publish(id: string, image: Buffer) {
    const value = encodeCutout({ id, image, ra: null, dec: null, observedAt: null, metadata: {} });
    return this.deployment.transport.publish([{ topic: 'cutouts', key: Buffer.from(id), value }]);
  }

  private async post(id: string, fits: Buffer) {
    const response = await upload(this.deployment.archive.url, { id, fits });
    const text = await response.text();
    if (!response.ok) throw new Error(text);
  }
}
