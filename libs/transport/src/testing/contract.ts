import { expect, it, vi } from 'vitest';
import type { Received, Transport } from '../index.js';
import { collect, eventually, message, messages, names, readAll, texts } from './helpers.js';

/** What the services rely on, whichever transport carries their messages. */
export function keepsTheContract(open: () => Promise<Transport>) {
  it('delivers the messages of one publish in order, from several topics', async () => {
    const transport = await open();
    const { got } = collect(transport, { group: 'archive', topics: ['scores', 'rejects'] });
    await transport.publish([...messages(names(300), 'scores'), message('bad', 'rejects')]);
    await eventually(() => expect(got).toHaveLength(301));
    expect(texts(got.filter(({ topic }) => topic === 'scores'))).toEqual(names(300));
    expect(texts(got.filter(({ topic }) => topic === 'rejects'))).toEqual(['bad']);
    expect(transport.problem()).toBeUndefined();
  });

  it.each([{ maxInFlight: 3 }, { maxInFlightBytes: 6 }])('pauses at %o', async (limit) => {
    const transport = await open();
    const { got } = collect(transport, { ack: false, ...limit });
    transport.publish(messages(names(10))).catch(() => {});
    await eventually(() => expect(got).toHaveLength(3));
    expect(await transport.lag('scorers', ['cutouts'])).toBe(10);

    got[0].ack();
    got[0].ack();
    await eventually(async () => expect(await transport.lag('scorers', ['cutouts'])).toBe(9));
    expect(texts(got)).toEqual(names(4));
  });

  it('stops delivering at once, and resolves stop after the last acknowledgement', async () => {
    const transport = await open();
    const { consumer, got } = collect(transport, { ack: false, maxInFlight: 2 });
    const [completed, stopped] = [vi.fn(), vi.fn()];
    consumer.deliveries.subscribe({ complete: completed });
    transport.publish(messages(names(5))).catch(() => {});
    await eventually(() => expect(got).toHaveLength(2));

    const stopping = consumer.stop().then(stopped);
    got[0].ack();
    await transport.lag('scorers', ['cutouts']);
    expect(completed).toHaveBeenCalledOnce();
    expect(stopped).not.toHaveBeenCalled();
    got[1].ack();
    await stopping;
    expect(got).toHaveLength(2);
  });

  it('catches up with an empty topic, and then follows it', async () => {
    const transport = await open();
    const onCaughtUp = vi.fn();
    const got: Received[] = [];
    transport.follow('alerts', { onCaughtUp }).subscribe((received) => got.push(received));
    await eventually(() => expect(onCaughtUp).toHaveBeenCalled());
    await transport.publish(messages(['a', 'b'], 'alerts'));
    await eventually(() => expect(texts(got)).toEqual(['a', 'b']));
    expect(onCaughtUp).toHaveBeenCalledOnce();
  });

  it('replays the models topic to a late follower', async () => {
    const transport = await open();
    await transport.publish(messages(['a', 'b'], 'models'));
    expect(texts(await readAll(transport, 'models'))).toEqual(['a', 'b']);
  });

  it('ends its streams and refuses to publish once closed', async () => {
    const transport = await open();
    const complete = vi.fn();
    transport.follow('alerts').subscribe({ complete });
    collect(transport).consumer.deliveries.subscribe({ complete });
    await transport.close();
    await eventually(() => expect(complete).toHaveBeenCalledTimes(2));
    await expect(transport.publish([message('late')])).rejects.toThrow();
    expect(transport.problem()).toBeDefined();
  });
}
