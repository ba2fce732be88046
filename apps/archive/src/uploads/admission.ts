import type { IncomingMessage } from 'node:http';
import { BadRequestException, Injectable, PayloadTooLargeException } from '@nestjs/common';
import readBody from 'raw-body';
import { Health, Settings } from '#service';
import { tooBusy } from './refusals.js';

const MAX_PENDING_BYTES = 128 * 1024 * 1024;

/** Bounds the uploads in progress. It decides before a body is read, so a refusal costs no memory. */
@Injectable()
export class Admission {
  private pendingCount = 0;
  private pendingBytes = 0;

  constructor(
    private readonly settings: Settings,
    private readonly health: Health,
  ) {}

  async withBody<T>(
    request: IncomingMessage,
    limit: number,
    use: (body: Buffer) => Promise<T>,
  ): Promise<T> {
    const length = request.headers['content-length'];
    const bytes = Number(length ?? limit);
    this.checkRoom(bytes, limit);
    this.pendingCount++;
    this.pendingBytes += bytes;
    try {
      const body = await readBody(request, { length, limit });
      if (body.length === 0) throw new BadRequestException('The body is empty');
      return await use(body);
    } finally {
      this.pendingCount--;
      this.pendingBytes -= bytes;
    }
  }

  private checkRoom(bytes: number, limit: number): void {
    this.health.assertReady();
    if (bytes > limit) {
      throw new PayloadTooLargeException(`The body has ${bytes} bytes, and the limit is ${limit}`);
    }
    const isFull =
      this.pendingCount >= this.settings.maxPending ||
      this.pendingBytes + bytes > MAX_PENDING_BYTES;
    if (isFull) throw tooBusy('Too many uploads are in progress');
  }
}
