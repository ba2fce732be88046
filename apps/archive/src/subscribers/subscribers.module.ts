import { Module } from '@nestjs/common';
import { AlertFeed } from './alert-feed.js';
import { AlertStreamController } from './alert-stream.controller.js';
import { WebhookMetrics } from './webhooks/webhook-metrics.js';
import { WebhooksService } from './webhooks/webhooks.service.js';

/** Pushes stored alerts to those who asked for them. */
@Module({
  controllers: [AlertStreamController],
  providers: [AlertFeed, WebhookMetrics, WebhooksService],
})
export class SubscribersModule {}
