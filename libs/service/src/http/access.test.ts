import { createServer } from 'node:http';
import { once } from 'node:events';
import express from 'express';
import request from 'supertest';
import { describe, it, onTestFinished } from 'vitest';
import { parseServeSettings } from '#settings';
import { accessControl } from './access.js';

/** The settings may name any address. The test's own server stays on loopback. */
async function guardedBy(settings: object) {
  const app = express().use(accessControl(parseServeSettings(settings)), (_request, response) =>
    response.end(),
  );
  const server = createServer(app).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return request(server);
}

describe('on loopback', () => {
  it.each([
    ['localhost:8080', 200],
    ['LOCALHOST', 200],
    ['127.0.0.1:1', 200],
    ['[::1]:8080', 200],
    ['other.example', 403],
    ['localhost.other.example:8080', 403],
  ])('answers Host %s with %i', async (host, status) => {
    await (await guardedBy({})).get('/').set('Host', host).expect(status);
  });

  it.each([
    ['http://localhost:8080', 200],
    ['http://localhost:9999', 403],
    ['https://other.example', 403],
    ['null', 403],
  ])('answers Origin %s with %i', async (origin, status) => {
    await (
      await guardedBy({})
    )
      .post('/')
      .set({ Host: 'localhost:8080', Origin: origin })
      .expect(status);
  });
});

describe('on another address', () => {
  const settings = { host: '0.0.0.0', token: 'se:cret' };

  it('needs the token, as a bearer or as a password, under any host name', async () => {
    const client = await guardedBy(settings);
    await client.get('/api/sources').expect(401).expect('WWW-Authenticate', /Basic/);
    await client.get('/metrics').auth('wrong', { type: 'bearer' }).expect(401);
    await client
      .get('/')
      .set('Host', 'monitor.example')
      .auth('se:cret', { type: 'bearer' })
      .expect(200);
    await client.get('/').auth('anyone', 'se:cret').expect(200);
  });

  it('leaves only the probes open', async () => {
    const client = await guardedBy(settings);
    await client.get('/health/ready').expect(200);
    await client.get('/health/ready/other').expect(401);
  });
});
