import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it, onTestFinished, vi } from 'vitest';
import { readImage } from '#imaging';
import { MessageDecoder, splitMessages } from '#messages';
import { runCli, startCli } from './support/cli.js';
import { writeCutouts } from './support/cutout-files.js';
import { getJson, simulatedCutouts } from './support/cutouts.js';
import { type SeenRequest, startHttpServer } from './support/http-server.js';
import { stablePort } from './support/kafka.js';
import { PATIENTLY, spawnMonitorForTest, startMonitor } from './support/monitor.js';
import { scratchFolder } from './support/scratch.js';

async function monitorForTest(settings = {}) {
  const monitor = await startMonitor(settings);
  onTestFinished(() => monitor.close());
  return monitor;
}

function startSubmit(args: string[]) {
  const submit = startCli(['submit', ...args]);
  onTestFinished(() => void submit.child.kill('SIGKILL'));
  return submit;
}

const storedCount = async (url: string) => (await getJson(`${url}/api/sources?limit=1`)).total;
const cutoutsIn = ({ bytes }: SeenRequest) =>
  Promise.all(splitMessages(bytes).map((value) => new MessageDecoder().cutout({ value })));

function accept(response: ServerResponse, { bytes }: SeenRequest) {
  const observationIds = splitMessages(bytes).map(() => 'stored');
  response.writeHead(202).end(JSON.stringify({ observationIds }));
}

it('sends a folder to a monitor that is often full, and names the bad files in it', async () => {
  const { url } = await monitorForTest({ maxPending: 1 });
  const folder = writeCutouts(50);
  const [{ fits }] = simulatedCutouts(1);
  // These come after the run of sound files that is read in full.
  writeFileSync(join(folder, 'sim-1-000040-cut.fits.gz'), gzipSync(fits).subarray(0, 5000));
  writeFileSync(join(folder, 'z-text.fits'), 'hello');
  writeFileSync(join(folder, 'z-vast.fits'), Buffer.alloc(17 * 2 ** 20));

  const { code, stderr } = await runCli(['submit', folder, '--url', url]);
  expect(stderr).toMatch(/waiting: .* answered 429/);
  expect(stderr).toContain('cut.fits.gz: the gzip data is cut short');
  expect(stderr).toContain('z-text.fits: not a FITS, PNG or JPEG image');
  expect(stderr).toMatch(/z-vast.fits: .* over the limit/);
  expect(stderr).toContain('50 cutouts accepted\noddlobe: 3 of 53 not accepted');
  expect(code).toBe(1);
  expect(await storedCount(url)).toBe(50);
});

it("sends --beam with a cutout, and a field's noise inside its cutouts", async () => {
  const { url, requests } = await startHttpServer((response, count) =>
    accept(response, requests[count - 1]),
  );
  await runCli(['submit', writeCutouts(1), '--find-sources', '--beam', '6', '--url', url]);
  const [cutout] = await cutoutsIn(requests[0]);
  expect(cutout.beamArcsec).toBe(6);
  expect(await readImage(cutout.image)).toMatchObject({ noise: expect.closeTo(0.00016, 4) });
});

it('cuts the rows of a catalogue out of a field, and needs the token', async () => {
  const { url } = await monitorForTest({ token: 'open-sesame' });
  const [{ id, ra, dec }] = simulatedCutouts(1);
  const catalogue = join(scratchFolder(), 'sources.csv');
  writeFileSync(catalogue, `Source_Name,RA,DEC\nJ12+34 &ä#,${ra},${dec}\n`);
  const args = ['submit', writeCutouts(1), '--catalogue', catalogue, '--url', url];

  expect(await runCli(args)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('ODDLOBE_TOKEN'),
  });
  expect(await runCli(args, { ODDLOBE_TOKEN: 'open-sesame' })).toMatchObject({ code: 0 });

  const get = async (path: string) =>
    (await fetch(url + path, { headers: { authorization: 'Bearer open-sesame' } })).json();
  const { items } = await get('/api/sources');
  expect(items).toMatchObject([
    { id: 'J12+34 &ä#', ra: expect.closeTo(ra, 9), dec: expect.closeTo(dec, 9) },
  ]);
  const { metadata } = await get(`/api/sources/${items[0].observationId}`);
  expect(Object.values(metadata).join()).toContain(id);
});

it('carries on when the monitor is killed and comes back', async () => {
  const args = ['--data', scratchFolder(), '--port', `${await stablePort()}`];
  const first = await spawnMonitorForTest(args);
  const submit = startSubmit([writeCutouts(60), '--url', first.url, '--concurrency', '4']);
  await vi.waitUntil(async () => (await storedCount(first.url)) > 4, { ...PATIENTLY, interval: 5 });
  submit.child.kill('SIGSTOP');
  await first.stop('SIGKILL');
  submit.child.kill('SIGCONT');

  const second = await spawnMonitorForTest(args);
  expect(await submit.ended).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('cannot reach'),
  });
  expect(await storedCount(second.url)).toBe(60);
});

it('watches a folder, and after a restart sends just what was not accepted', async () => {
  let isFull = false;
  const { url, requests } = await startHttpServer((response, count) =>
    isFull
      ? response.writeHead(503, { 'retry-after': '600' }).end()
      : accept(response, requests[count - 1]),
  );
  const ids = async () =>
    (await Promise.all(requests.map(cutoutsIn)))
      .flat()
      .map(({ id }) => id)
      .sort();
  const folder = writeCutouts(1);
  const land = (name: string) =>
    copyFileSync(join(folder, 'sim-1-000001.fits'), join(folder, name));
  const args = [folder, '--watch', '--watch-state', join(scratchFolder(), 'sent'), '--url', url];

  const first = startSubmit(args);
  await expect.poll(ids, PATIENTLY).toEqual(['sim-1-000001']);
  isFull = true;
  land('turned-away.fits');
  await expect.poll(() => first.output.stderr, PATIENTLY).toContain('answered 503');
  first.child.kill('SIGTERM');
  expect((await first.ended).code).toBe(1);

  isFull = false;
  requests.length = 0;
  land('while-down.fits');
  const second = startSubmit(args);
  await expect.poll(ids, PATIENTLY).toEqual(['turned-away', 'while-down']);
  second.child.kill('SIGTERM');
  expect(await second.ended).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('2 cutouts accepted'),
  });
});

it('keeps to its concurrency, and to the path of a reverse proxy', async () => {
  const { url, requests } = await startHttpServer((response, count) =>
    accept(response, requests[count - 1]),
  );
  const folder = writeCutouts(9);
  const { code } = await runCli(['submit', folder, '--url', `${url}/survey`, '--concurrency', '3']);
  const batches = await Promise.all(requests.map(cutoutsIn));
  expect(code).toBe(0);
  expect(Math.max(...batches.map((batch) => batch.length))).toBe(3);
  expect(requests[0].url).toMatch(/^\/survey\/api\/cutouts\/batch/);
  expect(batches[0][0].image).toEqual(readFileSync(join(folder, 'sim-1-000001.fits')));
});

it('sends the rest of a batch that is refused for one of its cutouts', async () => {
  const { url, requests } = await startHttpServer(async (response, count) => {
    const request = requests[count - 1];
    const isRefused = (await cutoutsIn(request)).some(({ id }) => id === 'sim-1-000002');
    return isRefused ? response.writeHead(413).end() : accept(response, request);
  });
  const { code, stderr } = await runCli(['submit', writeCutouts(4), '--url', url]);
  expect(stderr).toMatch(/sim-1-000002.fits: .* 413.*\n3 cutouts accepted/);
  expect(code).toBe(1);
});

it.each([
  [
    'a server that is no monitor',
    (response: ServerResponse) => response.end('<html>'),
    'check --url',
  ],
  ['a server that hangs up', (response: ServerResponse) => response.destroy(), 'cannot reach'],
])('fails on %s', async (_title, answer, message) => {
  const { url } = await startHttpServer(answer);
  const { code, stderr } = await runCli([
    'submit',
    writeCutouts(2),
    '--url',
    url,
    '--patience',
    '0',
  ]);
  expect(stderr).toMatch(new RegExp(`^0 cutouts accepted\noddlobe: .*${message}`));
  expect(code).toBe(1);
});
