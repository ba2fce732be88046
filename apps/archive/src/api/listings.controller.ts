import { Controller, Get, NotFoundException, Param, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  type AlertQuery,
  alertQuery,
  type AlertRow,
  alertRow,
  type DescriptorSample,
  descriptorSample,
  History,
  type Overview,
  overview,
  type Page,
  pageOf,
  type RejectQuery,
  rejectQuery,
  type RejectRow,
  rejectRow,
  type SampleQuery,
  sampleQuery,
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

  @Get('rejects/:rejectId')
  @ApiTags('rejects')
  @ApiOperation({ summary: 'One message that could not be scored' })
  @ApiOkResponse({ standardSchema: rejectRow })
  async reject(@Param('rejectId') rejectId: string): Promise<RejectRow> {
    const reject = await this.history.rejects.find(rejectId);
    if (!reject) throw new NotFoundException(`No reject ${rejectId}`);
    return reject;
  }

  @Get('map')
  @ApiTags('sources')
  @ApiOperation({ summary: 'A sample of descriptors, with the rarest and the labelled among them' })
  @ApiOkResponse({ standardSchema: descriptorSample })
  map(@Query({ schema: sampleQuery }) query: SampleQuery): Promise<DescriptorSample> {
    return this.history.sources.descriptorSample(query);
  }

  @Get('overview')
  @ApiTags('status')
  @ApiOperation({ summary: 'Counts by time, score, sky position and cause of rejection' })
  @ApiOkResponse({ standardSchema: overview })
  overview(@Query({ schema: timeWindow }) window: TimeWindow): Promise<Overview> {
    return this.history.overview(window);
  }
}
