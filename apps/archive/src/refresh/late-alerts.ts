import { Injectable } from '@nestjs/common';
import { History, type KeptSource, type Revision } from '#history';
import { encodeAlert } from '#messages';
import { type Message, Transport } from '#transport';
import type { Redescribed } from './redescribe.worker.js';

const BANK_KEY = 'model.lateAlertsOfBank';

/** Alerts for stored sources that only a new filter bank finds odd, when the operator asks. */
@Injectable()
export class LateAlerts {
  constructor(
    private readonly history: History,
    private readonly transport: Transport,
  ) {}

  askFor(bank: string | null): Promise<void> {
    return this.history.state.set(BANK_KEY, bank);
  }

  /**
   * Gives the revisions to store, which mark the sources that have now alerted. A crash before
   * they are stored sends an alert twice, under one id.
   */
  async send(sources: readonly KeptSource[], results: readonly Redescribed[]): Promise<Revision[]> {
    const bank = await this.history.state.get<string | null>(BANK_KEY);
    // A source that has alerted or been reviewed is no news.
    const due = results.filter(
      ({ alert, revision }, i) =>
        alert && revision.bank === bank && !sources[i].alert && sources[i].label === null,
    );
    if (due.length > 0) await this.transport.publish(await this.messagesOf(due));
    return results.map((result) =>
      due.includes(result) ? { ...result.revision, alert: true } : result.revision,
    );
  }

  private async messagesOf(due: readonly Redescribed[]): Promise<Message[]> {
    const stored = await this.history.learning.alertFacts(due.map(({ revision }) => revision.seq));
    return due.flatMap(({ revision, alert }) => {
      const facts = stored.get(revision.seq);
      if (!facts || !alert) return [];
      const { image } = alert;
      const record = { ...facts, ...revision, ...alert, scoredAt: new Date() };
      const key = Buffer.from(facts.id);
      const whole = encodeAlert({ ...record, image: image && Buffer.from(image) });
      const fits = key.length + whole.length <= this.transport.maxMessageBytes('alerts');
      return {
        topic: 'alerts',
        key,
        value: fits ? whole : encodeAlert({ ...record, image: null }),
      };
    });
  }
}
