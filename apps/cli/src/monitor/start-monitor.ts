import type { Type } from '@nestjs/common';
import { type Service, type Settings, startService } from '#service';

/** Puts the services of a role into one process. A scorer never loads DuckDB. */
export async function startMonitor(settings: Settings): Promise<Service> {
  const modules: Type[] = [];
  if (settings.role !== 'scorer') {
    modules.push((await import('#archive')).ArchiveModule);
  }
  if (settings.role !== 'archive') {
    modules.push((await import('#scorer')).ScorerModule);
  }
  return startService(settings, modules);
}
