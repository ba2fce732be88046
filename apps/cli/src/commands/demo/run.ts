import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stopSignal } from '#common';
import { parseServeSettings } from '#settings';
import { startMonitor } from '../../monitor/start-monitor.js';

import { note } from '../../output/text.js';
import { feedSurvey, type SurveyOptions } from './feed-survey.js';

export interface DemoOptions extends SurveyOptions {
  data?: string;
  port?: number;
}

export async function demo(options: DemoOptions): Promise<void> {
  const stop = stopSignal();
  const data = options.data ?? (await mkdtemp(join(tmpdir(), 'oddlobe-demo-')));
  try {
    const settings = parseServeSettings({ data, port: options.port ?? 0, logLevel: 'error' });
    const monitor = await startMonitor(settings);
    note(`Review page: ${monitor.url}/`);
    note(`History: oddlobe query "FROM alerts" --data ${data}`);
    if (options.count === undefined) note('Simulating a survey. Ctrl-C stops it.');
    try {
      await feedSurvey(monitor, options, stop);
    } finally {
      await monitor.close();
    }
  } finally {
    if (options.data === undefined) await rm(data, { recursive: true, force: true });
  }
}
