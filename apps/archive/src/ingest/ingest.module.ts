import { Module } from '@nestjs/common';
import { Bookmarks } from './bookmarks.js';
import { IngestService } from './ingest.service.js';

@Module({ providers: [Bookmarks, IngestService], exports: [Bookmarks, IngestService] })
export class IngestModule {}
