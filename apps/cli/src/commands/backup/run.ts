import type { IncomingMessage } from 'node:http';
import { messageOf } from '#common';
import { saveBackup } from '#history';
import { MonitorClient } from '../../client/monitor-client.js';
import type { MonitorOptions } from '../../client/options.js';
import { Patience } from '../../client/patience.js';
import { Progress } from '../../output/progress.js';
import type { Format } from '../../output/rows.js';
import { writeRows } from '../../output/write-rows.js';

export interface BackupOptions extends MonitorOptions {
  out: string;
  format: Format;
}

const MEGABYTE = 1e6;

export async function backUp(options: BackupOptions): Promise<void> {
  const client = new MonitorClient(options);
  const contents = await saveBackup(options.out, async () => {
    const answer = await new Patience(0).retry(() => client.open('api/backup', {}));
    if (answer.headers['content-type'] === 'application/octet-stream') return withProgress(answer);
    answer.destroy();
    throw client.strangerError();
  });
  writeRows([{ folder: options.out, ...contents }], options.format);
}

async function* withProgress(answer: IncomingMessage): AsyncGenerator<Buffer> {
  const progress = new Progress(
    'MB',
    Math.ceil(Number(answer.headers['content-length']) / MEGABYTE),
  );
  let bytes = 0;
  try {
    for await (const chunk of answer as AsyncIterable<Buffer>) {
      bytes += chunk.length;
      progress.update(Math.floor(bytes / MEGABYTE));
      yield chunk;
    }
  } catch (cause) {
    throw new Error(`the copy was cut short (${messageOf(cause)}), so no backup was made`, {
      cause,
    });
  } finally {
    progress.end();
  }
}
