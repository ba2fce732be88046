import { Controller, Get, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  type AlertQuery,
  alertQuery,
  type AlertRow,
  alertRow,
  History,
  type Overview,
  overview,
  type Page,
  pageOf,
  type RejectQuery,
  rejectQuery,
  type RejectRow,
  rejectRow,
  type TimeWindow,
  timeWindow,
} from '#history';

@Controller('api')
export class ListingsController {
  constructor(private readonly history: History) {}

  @Get('alerts')
  @ApiTags('alerts')
  @ApiOperation({ summary: 'Stored alerts, newest first by default' })
  @ApiOkResponse({ standardSchema: pageOf(alertRow) })
  alerts(@Query({ schema: alertQuery }) query: AlertQuery): Promise<Page<AlertRow>> {
    return this.history.alerts.list(query);
  }

  @Get('rejects')
  @ApiTags('rejects')
  @ApiOperation({ summary: 'Messages that could not be scored, newest first' })
  @ApiOkResponse({ standardSchema: pageOf(rejectRow) })
  rejects(@Query({ schema: rejectQuery }) query: RejectQuery): Promise<Page<RejectRow>> {
    return this.history.rejects.list(query);
  }

  @Get('overview')
  @ApiTags('status')
  @ApiOperation({ summary: 'Counts by time, score, sky position and cause of rejection' })
  @ApiOkResponse({ standardSchema: overview })
  overview(@Query({ schema: timeWindow }) window: TimeWindow): Promise<Overview> {
    return this.history.overview(window);
  }
}
