import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

/**
 * Swagger UI depends on Scarf, whose install script reports home unless `scarfSettings` in our
 * package.json stops it. This points any such report of a child process at loopback, and counts it.
 */
export async function catchTelemetry(): Promise<{ reportCount(): number }> {
  let count = 0;
  const server = createServer((_request, response) => {
    count++;
    response.end();
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  process.env.SCARF_LOCAL_PORT = `${(server.address() as AddressInfo).port}`;
  // A machine that has opted out for itself would hide a fault of ours.
  for (const name of ['SCARF_ANALYTICS', 'SCARF_NO_ANALYTICS', 'DO_NOT_TRACK'])
    delete process.env[name];
  return { reportCount: () => count };
}
