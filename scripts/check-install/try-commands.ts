import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { run } from './run.js';

/** Between them these need the WebAssembly, the workers, the model, the schemas and the page. */
export async function tryCommands(oddlobe: string, cutout: string, cwd: string): Promise<void> {
  await run(oddlobe, ['demo', '--count', '200', '--data', 'history'], cwd);
  assert.match(
    await run(oddlobe, ['score', cutout, '--format', 'jsonl'], cwd),
    /"status":"scored"/,
  );

  const serve = spawn(oddlobe, ['serve', '--port', '0', '--data', 'history'], { cwd });
  const ended = once(serve, 'close');
  try {
    await tryMonitor(await addressIn(serve.stderr));
  } finally {
    serve.kill('SIGTERM');
    await ended;
  }
  assert.equal(serve.exitCode, 0);
}

async function addressIn(log: Readable): Promise<string> {
  const lines: string[] = [];
  for await (const line of createInterface(log)) {
    const url = /"url":"(.+?)"/.exec(line)?.[1];
    if (url) return url;
    lines.push(line);
  }
  throw new Error(`serve ended:\n${lines.join('\n')}`);
}

async function tryMonitor(url: string): Promise<void> {
  const get = async (path: string): Promise<string> => {
    const response = await fetch(new URL(path, url));
    assert.equal(response.status, 200, path);
    return response.text();
  };
  const assets = [...(await get('/')).matchAll(/(?:src|href)="([^"]*assets\/[^"]+)"/g)];
  assert.ok(assets.length > 0, 'the page names no assets');
  for (const [, path] of assets) await get(path);
  await get('/docs/swagger-ui-bundle.js');
  assert.match(await get('/api/sources?limit=1'), /"total":200\b/);
}
