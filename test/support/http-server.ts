import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export interface SeenRequest {
  url: string;
  headers: Record<string, string>;
  body: string;
  bytes: Buffer;
  atMs: number;
}

/** A server on loopback that records what it is sent, and closes when the test ends. */
export async function startHttpServer(
  answer: (response: ServerResponse, count: number) => unknown = (response) => response.end(),
) {
  const requests: SeenRequest[] = [];
  const server = createServer((request, response) => {
    const headers = request.headers as Record<string, string>;
    const record = (bytes: Buffer) => {
      const seen = { url: request.url!, headers, body: String(bytes), bytes, atMs: Date.now() };
      answer(response, requests.push(seen));
    };
    buffer(request).then(record, () => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}
