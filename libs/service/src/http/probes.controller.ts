import { Controller, Get, Header } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { prometheusContentType } from 'prom-client';
import { Health } from '../health.js';
import { Metrics } from '../metrics.js';
import { NeedsNoToken } from './access.guard.js';

@ApiTags('operations')
@Controller()
export class ProbesController {
  constructor(
    private readonly health: Health,
    private readonly metrics: Metrics,
  ) {}

  @Get('health/live')
  @NeedsNoToken()
  @ApiOperation({ summary: 'Whether the process answers' })
  live(): { status: string } {
    return { status: 'live' };
  }

  @Get('health/ready')
  @NeedsNoToken()
  @ApiOperation({ summary: 'Whether it can do its work; 503 with the reasons when not' })
  ready(): { status: string } {
    this.health.assertReady();
    return { status: 'ready' };
  }

  @Get('metrics')
  @Header('Content-Type', prometheusContentType)
  @ApiOperation({ summary: 'Prometheus metrics' })
  scrape(): Promise<string> {
    return this.metrics.render();
  }
}
