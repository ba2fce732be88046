import { Injectable } from '@nestjs/common';
import { encodeAlert, encodeReject, encodeScore, MessageDecoder } from '#messages';
import { Log, Metrics, Retries } from '#service';
import { type Message, MessageTooLargeError, Transport } from '#transport';
import { asBuffer, type Outcome } from './outcome.js';

const decoder = new MessageDecoder();

/** Publishes outcomes, however long the broker takes to accept them, and counts them. */
@Injectable()
export class OutcomePublisher {
  constructor(
    private readonly transport: Transport,
    private readonly retries: Retries,
    private readonly metrics: Metrics,
    private readonly log: Log,
  ) {}

  async publish(outcomes: Outcome[]): Promise<void> {
    const messages = outcomes
      .flatMap((outcome) => outcome.messages)
      .map(({ topic, key, value }) => ({ topic, key: Buffer.from(key), value: asBuffer(value) }));
    const stopTimer = this.metrics.stageSeconds.startTimer({ stage: 'publish' });
    await this.retries.persist('publishing', () => this.send(messages));
    stopTimer();
    for (const outcome of outcomes) this.record(outcome);
  }

  /** A topic that someone else created may have no room for an alert around a large cutout. */
  private async send(messages: Message[]): Promise<void> {
    try {
      await this.transport.publish(messages);
    } catch (error) {
      if (!(error instanceof MessageTooLargeError)) throw error;
      if (messages.length === 1) return this.sendBare(messages[0]);
      for (const message of messages) await this.send([message]);
    }
  }

  private async sendBare(message: Message): Promise<void> {
    const { topic, key } = message;
    this.log.warn({ topic, key: String(key) }, 'too large for the topic: sent without its image');
    await this.transport.publish([{ topic, key, value: await withoutAttachments(message) }]);
  }

  private record({ status, alert, fault, messages, stageMs }: Outcome): void {
    this.metrics.cutouts.inc({ status });
    if (alert) this.metrics.alerts.inc();
    if (status === 'scored') this.metrics.observeSource(alert);
    for (const [stage, ms] of Object.entries(stageMs)) {
      this.metrics.stageSeconds.observe({ stage }, ms / 1000);
    }
    if (fault) {
      this.metrics.rejects.inc({ cause: fault.cause });
      this.log.warn({ rejectId: messages[0].key, ...fault }, 'rejected a message');
    }
  }
}

/** One of the scorer's own messages again, less the bytes that made it large. */
async function withoutAttachments(message: Message): Promise<Buffer> {
  switch (message.topic) {
    case 'alerts':
      return encodeAlert({ ...(await decoder.alert(message)), image: null });
    case 'rejects':
      return encodeReject({ ...(await decoder.reject(message)), key: null, payload: null });
    default:
      return encodeScore({ ...(await decoder.score(message)), cleaned: null, pixels: null });
  }
}
