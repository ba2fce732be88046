import { describe, expect, it, vi } from 'vitest';
import { InProcessTransport, TransportFullError } from './index.js';
import { keepsTheContract } from './testing/contract.js';
import { collect, eventually, message, messages, readAll, texts } from './testing/helpers.js';

describe('InProcessTransport', () => {
  keepsTheContract(() => Promise.resolve(new InProcessTransport()));

  it('counts a message as published only once it is acknowledged', async () => {
    const transport = new InProcessTransport();
    const { got } = collect(transport, { ack: false });
    const done = vi.fn();
    const publishing = transport.publish(messages(['a', 'b'])).then(done);
    await eventually(() => expect(got).toHaveLength(2));
    got[1].ack();
    await new Promise(setImmediate);
    expect(done).not.toHaveBeenCalled();
    got[0].ack();
    await publishing;
  });

  it('refuses cutouts while it is full, and takes them again afterwards', async () => {
    const transport = new InProcessTransport({ capacity: 1 });
    const { got } = collect(transport, { ack: false });
    const first = transport.publish([message('a')]);
    await expect(transport.publish([message('b')])).rejects.toThrow(TransportFullError);
    await eventually(() => got[0].ack());
    await first;
    void transport.publish([message('c')]);
    await eventually(() => expect(texts(got)).toEqual(['a', 'c']));
  });

  it('never acknowledges a cutout that no scorer took', async () => {
    const transport = new InProcessTransport();
    await expect(transport.publish([message('early')])).rejects.toThrow(TransportFullError);

    const { consumer, got } = collect(transport, { ack: false, maxInFlight: 1 });
    const [taken, waiting] = ['taken', 'waiting'].map((text) => transport.publish([message(text)]));
    await eventually(() => expect(got).toHaveLength(1));
    void consumer.stop();
    await expect(waiting).rejects.toThrow(TransportFullError);
    await expect(transport.publish([message('late')])).rejects.toThrow(TransportFullError);
    got[0].ack();
    await taken;
  });

  it('keeps only the last value of each key on the models topic', async () => {
    const transport = new InProcessTransport();
    const [a, b] = messages(['a', 'b'], 'models');
    await transport.publish([a, b, { ...a, value: Buffer.from('newer') }, { ...b, value: null }]);
    expect(texts(await readAll(transport, 'models'))).toEqual(['newer']);
  });
});
