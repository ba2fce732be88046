import { execFile, spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import kafkajs from 'kafkajs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { encodeCutout, MessageDecoder } from '#messages';
import { packageFile } from '#common';
import { readImage } from '#imaging';
import { KafkaTransport } from '#transport';
import {
  bareCutout,
  container,
  encode,
  sendersSchema,
  singleObject,
  withSchemaId,
} from '../libs/messages/src/testing/samples.js';
import { otherProducer, readAll } from '../libs/transport/src/testing/helpers.js';
import { parseLines } from './support/cli.js';
import { simulatedCutouts } from './support/cutouts.js';
import { startHttpServer } from './support/http-server.js';
import { uniquePrefix } from './support/kafka.js';
import { PATIENTLY, startMonitor } from './support/monitor.js';
import { describeWith, python } from './support/needs.js';
import { askPython } from './support/python.js';
import { scratchFolder } from './support/scratch.js';
import { sharedBrokers } from './support/shared-kafka.js';

const decoder = new MessageDecoder();

/** A whole monitor on topics of its own, and a view of what it publishes. */
async function monitorOnKafka(settings = {}, topicPrefix = uniquePrefix()) {
  const brokers = await sharedBrokers();
  const transport = new KafkaTransport({ brokers, topicPrefix, partitions: 1 });
  onTestFinished(() => transport.close());
  await transport.open();
  const monitor = await startMonitor({ brokers: brokers.join(), topicPrefix, ...settings });
  let closing: Promise<void> | undefined;
  const close = () => (closing ??= monitor.close());
  onTestFinished(close);

  async function published<T>(
    topic: 'scores' | 'rejects',
    count: number,
    decode: (message: { value: Buffer | null }) => Promise<T>,
  ) {
    return vi.waitFor(
      async () => {
        const messages = await readAll(transport, topic);
        expect(messages).toHaveLength(count);
        return Promise.all(messages.map(decode));
      },
      { ...PATIENTLY, interval: 500 },
    );
  }
  return {
    brokers,
    topicPrefix,
    transport,
    url: monitor.url,
    close,
    scores: (count: number) => published('scores', count, (message) => decoder.score(message)),
    rejects: (count: number) => published('rejects', count, (message) => decoder.reject(message)),
  };
}

describeWith(['kafka'], "other people's messages", () => {
  const [{ fits: image }] = simulatedCutouts(1);
  const good = (id: string) => encodeCutout({ ...bareCutout, id, image });
  const cutouts = (...values: (Buffer | null)[]) =>
    values.map((value) => ({ topic: 'cutouts' as const, key: null, value }));

  it('gives two scores and one reject for two good messages, hello and a tombstone', async () => {
    const { transport, scores, rejects } = await monitorOnKafka();
    await transport.publish(cutouts(good('first'), Buffer.from('hello'), null, good('second')));
    expect(await scores(2)).toMatchObject([{ id: 'first' }, { id: 'second' }]);
    expect(await rejects(1)).toMatchObject([
      {
        cause: 'not-avro',
        origin: { topic: 'cutouts', offset: '1' },
        payload: Buffer.from('hello'),
      },
    ]);
  });

  it("scores a sender's own schema in each framing, and waits for the registry", async () => {
    const schema = sendersSchema({ id: 'long' });
    const text = JSON.stringify(schema);
    const registry = await startHttpServer((response, count) =>
      response.writeHead(count < 3 ? 503 : 200).end(JSON.stringify({ schema: text })),
    );
    const writerSchemas = join(scratchFolder(), 'stamp.avsc');
    writeFileSync(writerSchemas, text);
    const { transport, scores } = await monitorOnKafka({
      registryUrl: registry.url,
      writerSchemas,
    });

    // The ids are 2^53 + 1, + 2, + 3 and + 4.
    const datum = (n: number) =>
      Buffer.concat([Buffer.from(`8${2 * n}80808080808020`, 'hex'), encode('bytes', image)]);
    await transport.publish([
      ...cutouts(container(schema, datum(1), { codec: 'snappy' }), withSchemaId(7, datum(2))),
      ...cutouts(singleObject(text, datum(3))),
      { topic: 'cutouts', key: Buffer.from(text), value: datum(4) },
    ]);
    const ids = (await scores(4)).map(({ id }) => id).sort();
    expect(ids).toEqual(['3', '4', '5', '6'].map((last) => `900719925474099${last}`));
  });

  it('rejects a batch that decompresses past the limit, and goes on', async () => {
    const { brokers, topicPrefix, transport, scores, rejects } = await monitorOnKafka();
    const producer = await otherProducer(brokers);
    await producer.send({
      topic: `${topicPrefix}cutouts`,
      compression: kafkajs.CompressionTypes.GZIP,
      messages: Array(5).fill({ value: Buffer.alloc(13 * 2 ** 20) }),
    });
    await transport.publish(cutouts(good('after')));

    expect(await scores(1)).toMatchObject([{ id: 'after' }]);
    const reason = expect.stringMatching(/offsets 0 to 4 .* decompresses to over/);
    expect(await rejects(1)).toMatchObject([{ cause: 'unreadable-batch', reason }]);
  });
});

describeWith(['kafka', 'python'], "a survey's own topic", () => {
  const sources = simulatedCutouts(3);
  const map = readFileSync(packageFile('examples/input-map.yaml'), 'utf8');

  /** Nested as ZTF's alerts are, with a 19-digit id and a gzipped stamp. */
  const WRITE_PACKETS = `import gzip, io, fastavro
def record(name, **fields):
    return {"type": "record", "name": name, "fields": [{"name": k, "type": v} for k, v in fields.items()]}
schema = record("ztf.alert", schemavsn="string", objectId="string", candid="long",
    candidate=record("candidate", jd="double", fid="int", ra="double", dec="double", magpsf=["null", "float"]),
    prv_candidates=[{"type": "array", "items": "candidate"}, "null"],
    cutoutScience=[record("cutout", fileName="string", stampData="bytes"), "null"],
    cutoutTemplate=["cutout", "null"])
answer = []
for n, source in enumerate(given):
    candidate = {"jd": 2460000.75, "fid": 2, "ra": source["ra"], "dec": source["dec"], "magpsf": 18.3 if n else None}
    stamp = {"fileName": "s.fits.gz", "stampData": gzip.compress(bytes.fromhex(source["fits"]))}
    out = io.BytesIO()
    fastavro.writer(out, schema, [{"schemavsn": "4.02", "objectId": f"ZTF23aaa{n}", "candid": 2246123456789015000 + n,
        "candidate": candidate, "prv_candidates": [dict(candidate, ra=0.0)] * 30,
        "cutoutScience": stamp, "cutoutTemplate": None}])
    answer.append(out.getvalue().hex())`;

  it('is scored by its map, and a wrong map loses nothing', async () => {
    const centres = await Promise.all(
      sources.map(async ({ fits }) => (await readImage(fits)).centre),
    );
    const given = sources.map(({ fits }, n) => ({ ...centres[n], fits: fits.toString('hex') }));
    const [first, ...rest] = askPython(WRITE_PACKETS, given).map((hex: string) => ({
      value: Buffer.from(hex, 'hex'),
    }));
    const producer = await otherProducer(await sharedBrokers());
    const inputTopic = `${uniquePrefix()}ztf_20230225`;
    await createTopic(inputTopic);
    await producer.send({ topic: inputTopic, messages: [first] });

    const [data, inputMap] = [scratchFolder(), join(scratchFolder(), 'map.yaml')];
    writeFileSync(inputMap, map.replace('candidate.jd', 'candidate.mjd'));
    const wrong = await monitorOnKafka({ inputTopic, inputMap, data });
    const [reject] = await wrong.rejects(1);
    expect(reject).toMatchObject({
      reason: expect.stringContaining('observedAt at "candidate.mjd"'),
      origin: { topic: 'input' },
    });
    await wrong.close();

    writeFileSync(inputMap, map);
    const mended = await monitorOnKafka({ inputTopic, inputMap, data }, wrong.topicPrefix);
    await producer.send({ topic: inputTopic, messages: [{ key: 'gone', value: null }, ...rest] });
    const resend = `${mended.url}/api/rejects/${reject.rejectId}/resend`;
    await vi.waitUntil(async () => (await fetch(resend, { method: 'POST' })).ok, PATIENTLY);

    const scores = (await mended.scores(3)).sort((a, b) => a.id.localeCompare(b.id));
    expect(scores).toMatchObject(
      centres.map((centre, n) => ({
        id: `224612345678901500${n}`,
        ...centre,
        observedAt: new Date('2023-02-25T06:00:00Z'),
        status: 'scored',
        metadata: { object: `ZTF23aaa${n}`, band: '2', ...(n > 0 && { magnitude: '18.3' }) },
      })),
    );
    await mended.rejects(1);
  });
});

async function createTopic(topic: string) {
  const logLevel = kafkajs.logLevel.NOTHING;
  const admin = new kafkajs.Kafka({ brokers: await sharedBrokers(), logLevel }).admin();
  await admin.connect();
  await admin.createTopics({ topics: [{ topic }] }).finally(() => admin.disconnect());
}

describeWith(['kafka', 'python'], 'the Python examples', () => {
  it('send cutouts in every compression, and receive exactly the alerts', async () => {
    const { brokers, topicPrefix, scores } = await monitorOnKafka({ alertRate: 0.2 });
    const target = ['--topic-prefix', topicPrefix, brokers.join()];
    const subscriber = spawn(python, [packageFile('examples/subscriber.py'), ...target]);
    onTestFinished(() => void subscriber.kill('SIGKILL'));
    let printed = '';
    subscriber.stdout.on('data', (text: Buffer) => (printed += String(text)));

    const folder = scratchFolder();
    const sources = simulatedCutouts(40, { mix: { compact: 1, 'x-shaped': 1, ring: 1 } });
    for (const [turn, codec] of ['none', 'gzip', 'snappy', 'lz4', 'zstd'].entries()) {
      const files = sources.slice(8 * turn, 8 * turn + 8).map(({ id, fits }) => {
        writeFileSync(join(folder, `${id}.fits`), fits);
        return join(folder, `${id}.fits`);
      });
      const producer = [packageFile('examples/producer.py'), '--compression', codec];
      await promisify(execFile)(python, [...producer, ...target, ...files]);
    }

    const scored = await scores(40);
    expect(scored.map(({ id }) => id).sort()).toEqual(sources.map(({ id }) => id).sort());
    const expected = scored
      .filter(({ alert }) => alert)
      .map(({ observationId, id, rarity }) => ({
        alertId: observationId,
        rarity,
        metadata: { file: `${id}.fits` },
        imageBytes: sources[0].fits.length,
      }));
    expect(expected.length).toBeGreaterThan(0);
    await vi.waitFor(() => expect(parseLines(printed)).toMatchObject(expected), PATIENTLY);
  });
});
