import type { IncomingMessage } from 'node:http';
import {
  BadRequestException,
  ConflictException,
  HttpException,
  HttpStatus,
  Injectable,
  NotFoundException,
  PayloadTooLargeException,
  ServiceUnavailableException,
} from '@nestjs/common';
import readBody from 'raw-body';
import { History } from '#history';
import {
  type Cutout,
  encodeCutout,
  MAX_MESSAGE_BYTES,
  MessageError,
  observationId,
} from '#messages';
import { Health, messageOf, Settings } from '#service';
import { type Message, MessageTooLargeError, Transport, TransportFullError } from '#transport';
import type { UploadQuery } from './upload-query.js';

const MAX_PENDING_BYTES = 8 * MAX_MESSAGE_BYTES;

/** Puts what arrives over HTTP on the cutouts topic, and turns senders away when it cannot. */
@Injectable()
export class UploadsService {
  private pendingCount = 0;
  private pendingBytes = 0;

  constructor(
    private readonly settings: Settings,
    private readonly transport: Transport,
    private readonly history: History,
    private readonly health: Health,
  ) {}

  /** Resolves with the observation id once the cutout is durable. */
  acceptImage(query: UploadQuery, request: IncomingMessage): Promise<string> {
    return this.admit(request, async (image) => {
      const { id, ra = null, dec = null, observedAt, metadata = {} } = query;
      const time = observedAt === undefined ? null : new Date(observedAt);
      const message = toMessage({ id, ra, dec, observedAt: time, metadata, image });
      const observation = observationId(id, image);
      // Scored again after a refresh, a known cutout could alert where it first did not.
      if (!(await this.history.sources.has(observation))) await this.publish(message);
      return observation;
    });
  }

  async resend(rejectId: string): Promise<void> {
    this.health.assertReady();
    const kept = await this.history.rejects.payload(rejectId);
    if (!kept) throw new NotFoundException('No such reject');
    if (kept.topic !== 'cutouts' || !kept.payload) {
      throw new ConflictException('This reject holds no cutout message to send again');
    }
    await this.publish({ topic: 'cutouts', key: kept.key, value: kept.payload });
    await this.history.rejects.markResent(rejectId);
  }

  /** Decides before the body is read, so that a refusal costs no memory. */
  private async admit<T>(request: IncomingMessage, use: (body: Buffer) => Promise<T>): Promise<T> {
    this.health.assertReady();
    const length = request.headers['content-length'];
    const bytes = Number(length ?? MAX_MESSAGE_BYTES);
    if (bytes > MAX_MESSAGE_BYTES) {
      throw new PayloadTooLargeException(
        `The body has ${bytes} bytes, and the limit is ${MAX_MESSAGE_BYTES}`,
      );
    }
    if (
      this.pendingCount >= this.settings.maxPending ||
      this.pendingBytes + bytes > MAX_PENDING_BYTES
    ) {
      throw tooBusy('Too many uploads are in progress');
    }

    this.pendingCount++;
    this.pendingBytes += bytes;
    try {
      const body = await readBody(request, { length, limit: MAX_MESSAGE_BYTES });
      if (body.length === 0) throw new BadRequestException('The body is empty: send the image');
      return await use(body);
    } finally {
      this.pendingCount--;
      this.pendingBytes -= bytes;
    }
  }

  private async publish(message: Message): Promise<void> {
    try {
      await this.transport.publish([message]);
    } catch (error) {
      if (error instanceof TransportFullError) throw tooBusy(error.message);
      if (error instanceof MessageTooLargeError) throw new PayloadTooLargeException(error.message);
      throw new ServiceUnavailableException(messageOf(error));
    }
  }
}

function toMessage(cutout: Cutout): Message {
  try {
    return { topic: 'cutouts', key: Buffer.from(cutout.id), value: encodeCutout(cutout) };
  } catch (error) {
    if (!(error instanceof MessageError)) throw error;
    const Refusal = error.kind === 'too-large' ? PayloadTooLargeException : BadRequestException;
    throw new Refusal(error.message);
  }
}

function tooBusy(message: string): HttpException {
  return new HttpException({ message }, HttpStatus.TOO_MANY_REQUESTS);
}
