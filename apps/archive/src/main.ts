import { runRole } from '#service';
import { ArchiveModule } from './archive.module.js';

await runRole('archive', ArchiveModule);
