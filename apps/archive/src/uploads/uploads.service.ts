import { ConflictException, Injectable, NotFoundException } from '@nestjs/common';
import { History } from '#history';
import { type Cutout, encodeCutout, MessageDecoder, observationId, splitMessages } from '#messages';
import { Health } from '#service';
import { type Message, Transport } from '#transport';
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

  constructor(
    private readonly transport: Transport,
    private readonly history: History,
    private readonly health: Health,
  ) {}

  acceptImage(query: UploadQuery, image: Buffer): Promise<string[]> {
    const { id, ra = null, dec = null, observedAt, metadata = {} } = query;
    const time = observedAt === undefined ? null : new Date(observedAt);
    const cutout = { id, ra, dec, observedAt: time, metadata, image };
    return orRefusal(() => this.publishNew([{ cutout, value: encodeCutout(cutout) }]));
  }

  acceptBatch(body: Buffer): Promise<string[]> {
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
    if (topic !== 'cutouts' || !value) {
      throw new ConflictException('This reject holds no cutout message to send again');
    }
    await orRefusal(() => this.transport.publish([{ topic, key, value }]));
    await this.history.rejects.markResent(rejectId);
  }

  /** Scored again after a refresh, a known cutout could alert where it first did not. */
  private async publishNew(uploads: Upload[]): Promise<string[]> {
    const observationIds = uploads.map(({ cutout }) => observationId(cutout.id, cutout.image));
    const isKnown = await Promise.all(observationIds.map((id) => this.history.sources.has(id)));
    const messages = uploads
      .filter((_, index) => !isKnown[index])
      .map(({ cutout, value }): Message => ({
        topic: 'cutouts',
        key: Buffer.from(cutout.id),
        value,
      }));
    await this.transport.publish(messages);
    return observationIds;
  }
}

async function orRefusal<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw toRefusal(error);
  }
}
