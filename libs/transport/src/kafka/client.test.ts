import { describe, expect, it } from 'vitest';
import { stablePort } from '../../../../test/support/kafka.js';
import { kafkaTransport, message, openKafka, startSocketServer } from '../testing/helpers.js';

describe('KafkaTransport with no broker', () => {
  it('names the address that it cannot reach', async () => {
    const address = `127.0.0.1:${await stablePort()}`;
    const { transport } = kafkaTransport({ brokers: [address] });
    await expect(transport.open()).rejects.toThrow(`Cannot connect to Kafka at ${address}`);
    expect(transport.problem()).toContain('ECONNREFUSED');
    await expect(transport.publish([message('a')])).rejects.toThrow('ECONNREFUSED');
  });

  it('gives up on a server that hangs up', async () => {
    const brokers = [await startSocketServer((socket) => socket.end().resume())];
    await expect(openKafka({ brokers })).rejects.toThrow('Cannot connect to Kafka');
    await expect(openKafka({ brokers, tls: true })).rejects.toThrow('Cannot connect to Kafka');
  });
});
