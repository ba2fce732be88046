// No container engine is needed: the compose file's commands and settings run as plain processes.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished, vi } from 'vitest';
import { parse } from 'yaml';
import { serveSchema, variableOf } from '#settings';
import { parseLines, runCli, startCli } from '../test/support/cli.js';
import { writeCutouts } from '../test/support/cutout-files.js';
import { stablePort } from '../test/support/kafka.js';
import { PATIENTLY } from '../test/support/monitor.js';
import { describeWith } from '../test/support/needs.js';
import { scratchFolder } from '../test/support/scratch.js';
import { LocalBroker } from './kafka/local-broker.js';

const TOKEN = 'token-of-the-compose-test';
const read = (file: string) => readFileSync(join(import.meta.dirname, file), 'utf8');

const interpolated = read('compose.yaml')
  .replace(/\$\{ODDLOBE_TOKEN:\?.*?}/g, TOKEN)
  .replace(/\$\{\w+:-(.*?)}/g, '$1');
const dockerfile = read('Dockerfile');
const imageEnvironment = Object.fromEntries(
  [.../^ENV .*/m.exec(dockerfile)![0].matchAll(/(\w+)=(\S+)/g)].map(([, ...entry]) => entry),
);
const parseServices = (text: string) => parse(text, { merge: true }).services;

/** Host names become loopback and the broker's ports free ones. Nothing else changes. */
async function servicesOnLoopback() {
  const ports = new Map<string, number>();
  for (const port of ['19092', '19093', '9092']) ports.set(port, await stablePort());
  const address = /(?:kafka|0\.0\.0\.0|127\.0\.0\.1):(19092|19093|9092)\b/g;
  const text = interpolated.replace(address, (_, port) => `127.0.0.1:${ports.get(port)}`);
  return { services: parseServices(text), hostListener: `127.0.0.1:${ports.get('9092')}` };
}

/** The Kafka image turns KAFKA_LOG_DIRS into log.dirs, and so on. */
async function startBroker(environment: Record<string, string>) {
  const folder = scratchFolder();
  const properties = Object.fromEntries(
    Object.entries({ ...environment, KAFKA_LOG_DIRS: join(folder, 'topics') }).map(
      ([name, value]) => [name.slice(6).toLowerCase().replaceAll('_', '.'), value],
    ),
  );
  const broker = new LocalBroker({ folder, port: 0, controllerPort: 0, properties });
  onTestFinished(() => broker.stop('SIGKILL'));
  await broker.start();
}

async function startContainer(service: {
  command: string[];
  environment: object;
  healthcheck: { test: string[] };
}) {
  const port = await stablePort();
  const env = {
    ...imageEnvironment,
    ...service.environment,
    ...{ ODDLOBE_HOST: '127.0.0.1', ODDLOBE_PORT: `${port}`, ODDLOBE_DATA: scratchFolder() },
  };
  const { child, ended } = startCli(service.command, env);
  onTestFinished(async () => void (child.kill('SIGKILL'), await ended));
  const [, , ...healthArguments] = service.healthcheck.test;
  return {
    url: `http://127.0.0.1:${port}`,
    checkHealth: () => promisify(execFile)(process.execPath, healthArguments, { env }),
    stop: () => (child.kill('SIGTERM'), ended),
  };
}

async function scrape({ url }: { url: string }) {
  const headers = { authorization: `Bearer ${TOKEN}` };
  return (await fetch(`${url}/metrics`, { headers })).text();
}

it('sets only variables that the monitor reads', () => {
  const { scorer, archive } = parseServices(interpolated);
  const names = Object.keys({ ...imageEnvironment, ...scorer.environment, ...archive.environment });
  const known = ['NODE_ENV', ...Object.keys(serveSchema.shape).map(variableOf)];
  expect(known).toEqual(expect.arrayContaining(names));
});

it('checks health in the image as the compose file does', () => {
  const command = JSON.parse(/^HEALTHCHECK [^]*? CMD (.*)/m.exec(dockerfile)![1]);
  expect(parseServices(interpolated).archive.healthcheck.test).toEqual(['CMD', ...command]);
});

describeWith(['java'], 'the compose file', () => {
  it('gives a working monitor, with every metric that the rules name', async () => {
    const { services, hostListener } = await servicesOnLoopback();
    const archive = await startContainer(services.archive);
    const scorer = await startContainer(services.scorer);
    await vi.waitFor(() => fetch(`${archive.url}/health/live`), PATIENTLY);
    await expect(archive.checkHealth()).rejects.toMatchObject({ code: 1 });

    await startBroker(services.kafka.environment);
    for (const { checkHealth } of [archive, scorer]) {
      await vi.waitFor(checkHealth, { ...PATIENTLY, interval: 1000 });
    }

    const client = { ODDLOBE_TOKEN: TOKEN };
    const submitted = await runCli(['submit', writeCutouts(5), '--brokers', hostListener]);
    expect(submitted).toMatchObject({ code: 0 });
    await expect.poll(() => scrape(archive), PATIENTLY).toMatch(/stored_total{topic="scores"} 5/);
    const models = await runCli(
      ['model', 'list', '--url', archive.url, '--format', 'jsonl'],
      client,
    );
    expect(parseLines(models.stdout)).toMatchObject([{ status: 'active' }]);
    expect((await fetch(`${archive.url}/api/sources`)).status).toBe(401);

    const exported = (await scrape(archive)) + (await scrape(scorer));
    const rules = read('prometheus/rules.yml');
    const names = new Set(rules.match(/\boddlobe_\w+/g));
    expect(names.size).toBeGreaterThan(5);
    for (const name of names) expect(exported).toContain(`# TYPE ${name} `);
    expect(exported).toContain(/oddlobe_consumer_lag{.*?}/.exec(rules)![0]);
    expect(exported).toContain('oddlobe_cutouts_total{status="scored"}');

    for (const { stop } of [scorer, archive]) expect(await stop()).toMatchObject({ code: 0 });
  }, 240_000);
});
