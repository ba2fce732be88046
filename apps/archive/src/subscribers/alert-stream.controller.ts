import { BadRequestException, Controller, Get, Headers, Query, Res } from '@nestjs/common';
import { ApiHeader, ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { alertFilter } from '#history';
import { AlertFeed } from './alert-feed.js';
import { streamAlerts } from './stream-alerts.js';

const eventId = z.string().regex(/^\d{1,15}$/, "Expected an alert's seq");

const streamQuery = alertFilter.safeExtend({
  after: eventId.optional().describe('Start after the alert with this seq; 0 is the beginning'),
});

@ApiTags('alerts')
@Controller('api/alerts/stream')
export class AlertStreamController {
  constructor(private readonly feed: AlertFeed) {}

  @Get()
  @ApiOperation({ summary: 'Alerts as server-sent events: new ones, unless told where to start' })
  @ApiHeader({ name: 'last-event-id', required: false, description: 'Takes the place of `after`' })
  @ApiProduces('text/event-stream')
  async stream(
    @Query({ schema: streamQuery }) { after, ...filter }: z.infer<typeof streamQuery>,
    @Headers('last-event-id') lastEventId: string | undefined,
    @Res() response: Response,
  ): Promise<void> {
    if (lastEventId && !eventId.safeParse(lastEventId).success) {
      throw new BadRequestException('Last-Event-ID must be the id of an event from this stream');
    }
    const knownId = lastEventId || after;
    await streamAlerts(this.feed, response, {
      filter,
      knownSeq: knownId === undefined ? undefined : Number(knownId),
    });
  }
}
