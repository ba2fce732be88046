import { Body, Controller, Get, Module, Put } from '@nestjs/common';
import request from 'supertest';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parseServeSettings } from '#settings';
import { Settings, startService } from '../index.js';

@Controller()
class EchoController {
  @Get()
  home() {
    return {};
  }

  @Put()
  echo(@Body() body: object) {
    return body;
  }
}

@Module({ controllers: [EchoController] })
class EchoModule {}

@Module({ imports: [EchoModule] })
class AppModule {}

/** The server stays on loopback. The guard is told of another address only once it listens. */
async function guardedBy({ host = '127.0.0.1', token = '' }) {
  const settings = parseServeSettings({ token, port: 0, logLevel: 'silent' });
  const service = await startService(settings, [AppModule]);
  onTestFinished(() => service.close());
  service.app.get(Settings).host = host;
  return request(service.url);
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
      .put('/')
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
    await client.get('/health/live').set('Origin', 'https://other.example').expect(403);
  });

  it("covers the API's documents, their files and addresses that lead nowhere", async () => {
    const client = await guardedBy(settings);
    const documents = ['/docs', '/DOCS/', '/docs-json', '/docs-yaml/', '/docs/swagger-ui.css'];
    for (const path of [...documents, '/docs/swagger-ui-init.js']) {
      await client.get(path).expect(401, /Send the token/);
      await client.get(path).auth('', settings.token).expect(200);
    }
    await client.options('/').expect(401);
    await client.delete('/nowhere').expect(401);
    await client
      .get('/nowhere')
      .auth('', settings.token)
      .expect(404, /Cannot GET \/nowhere/);
  });

  it('reads a body only once the client is admitted', async () => {
    const client = await guardedBy(settings);
    const put = (body: string) => client.put('/').type('json').send(body);
    await put('{ broken').expect(401);
    await put('{ broken').auth('', settings.token).expect(400);
    await put(`"${'x'.repeat(200_000)}"`)
      .auth('', settings.token)
      .expect(413);
    expect((await put('{"a":1}').auth('', settings.token)).body).toEqual({ a: 1 });
  });
});
