import { ConflictException, Injectable, NotFoundException } from '@nestjs/common';
import { History } from '#history';
import { type Cutout, encodeCutout, MessageDecoder, observationId, splitMessages } from '#messages';
import { Health } from '#service';
import { type Message, Transport } from '#transport';
import { IngestService } from '../ingest/ingest.service.js';
import { type Receipt, receiptOfReject, receiptOfSource } from './receipt.js';
import { toRefusal } from './refusals.js';
import type { UploadQuery } from './upload-query.js';

interface Upload {
  readonly cutout: Cutout;
  readonly value: Buffer;
}

/** Puts what arrives over HTTP on the cutouts topic. Each method resolves once that is durable. */
@Injectable()
export class UploadsService {
  private readonly decoder = new MessageDecoder();
  /** The receipts that each upload in progress will answer with, by observation id. */
  private readonly awaited = new Map<string, Set<Receipt>>();

  constructor(
    private readonly transport: Transport,
    private readonly history: History,
    private readonly health: Health,
    ingest: IngestService,
  ) {
    ingest.committed.subscribe(({ scores, rejects }) => {
      if (this.awaited.size === 0) return;
      for (const news of [...rejects.map(receiptOfReject), ...scores.map(receiptOfSource)]) {
        this.awaited.get(news.observationId)?.forEach((receipt) => Object.assign(receipt, news));
      }
    });
  }

  acceptImage(query: UploadQuery, image: Buffer): Promise<Receipt[]> {
    const { id, ra = null, dec = null, observedAt, beam, noise, metadata = {} } = query;
    const time = observedAt === undefined ? null : new Date(observedAt);
    const cutout = { id, ra, dec, observedAt: time, beamArcsec: beam, noise, metadata, image };
    return orRefusal(() => this.publishNew([{ cutout, value: encodeCutout(cutout) }]));
  }

  acceptBatch(body: Buffer): Promise<Receipt[]> {
    const decode = async (value: Buffer): Promise<Upload> => ({
      cutout: await this.decoder.cutout({ value }),
      value,
    });
    return orRefusal(async () =>
      this.publishNew(await Promise.all(splitMessages(body).map(decode))),
    );
  }

  async resend(rejectId: string): Promise<void> {
    this.health.assertReady();
    const kept = await this.history.rejects.payload(rejectId);
    if (!kept) throw new NotFoundException('No such reject');
    const { topic, key, payload: value } = kept;
    if ((topic !== 'cutouts' && topic !== 'input') || !value) {
      throw new ConflictException('This reject holds no cutout message to send again');
    }
    // A survey's own topic is only read. The scorers apply its map to `cutouts` as well.
    await orRefusal(() => this.transport.publish([{ topic: 'cutouts', key, value }]));
    await this.history.rejects.markResent(rejectId);
  }

  /** Scored again after a refresh, a known cutout could alert where it first did not. */
  private async publishNew(uploads: Upload[]): Promise<Receipt[]> {
    const observationIds = uploads.map(({ cutout }) => observationId(cutout.id, cutout.image));
    const outcomes = await this.history.outcomes(observationIds);
    const known = new Map(
      outcomes.map((source) => [source.observationId, receiptOfSource(source)]),
    );
    const messages = uploads
      .filter((_, index) => !known.has(observationIds[index]))
      .map(({ cutout, value }): Message => ({
        topic: 'cutouts',
        key: Buffer.from(cutout.id),
        value,
      }));
    const receipts = observationIds.map(
      (id): Receipt => known.get(id) ?? { observationId: id, verdict: 'pending' },
    );
    await this.fillingIn(receipts, () => this.transport.publish(messages));
    return receipts;
  }

  /** Takes what is stored during `work` from the stream, which spares a query for each upload. */
  private async fillingIn(receipts: Receipt[], work: () => Promise<void>): Promise<void> {
    for (const receipt of receipts) {
      const id = receipt.observationId;
      this.awaited.set(id, (this.awaited.get(id) ?? new Set<Receipt>()).add(receipt));
    }
    try {
      await work();
    } finally {
      for (const receipt of receipts) {
        const others = this.awaited.get(receipt.observationId);
        others?.delete(receipt);
        if (others?.size === 0) this.awaited.delete(receipt.observationId);
      }
    }
  }
}

async function orRefusal<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw toRefusal(error);
  }
}
