import { describe, expect, it } from 'vitest';
import { isLoopback, kafkaOptions, parseKafkaSettings, parseServeSettings } from './index.js';

const OAUTH = { saslMechanism: 'OAUTHBEARER', saslUsername: 'id', saslPassword: 'secret' };

describe('settings', () => {
  it('reads text as flags and variables give it, and takes an empty one as unset', () => {
    const given = { port: '9000', brokers: 'a:1, b:2', tls: 'false', token: '', workers: '3' };
    expect(parseServeSettings(given)).toMatchObject({
      port: 9000,
      brokers: ['a:1', 'b:2'],
      tls: false,
      workers: 3,
      host: '127.0.0.1',
      alertRate: 0.01,
    });
  });

  it.each([
    [{ alertRate: '1%' }, '--alert-rate (ODDLOBE_ALERT_RATE): expected a number'],
    [{ alertRate: '5' }, '--alert-rate'],
    [{ workers: '1.5' }, 'expected a whole number'],
    [{ refreshInterval: '1e9' }, '--refresh-interval'],
    [{ brokers: 'localhost' }, 'expected HOST:PORT'],
    [{ topicPrefix: 'a/b' }, '--topic-prefix'],
    [{ role: 'scorer' }, 'needs --brokers'],
    [{ host: '0.0.0.0' }, 'ODDLOBE_TOKEN'],
    [{ saslMechanism: 'PLAIN', saslUsername: 'u' }, 'add --sasl-password'],
    [{ inputTopic: 'ztf' }, '--input-topic needs --brokers'],
    [{ inputMap: 'map.yaml' }, '--input-map needs --input-topic'],
    [OAUTH, 'needs --sasl-token-url'],
    [{ ...OAUTH, saslTokenUrl: 'http://auth.example/token' }, 'must start with https://'],
    [{ saslScope: 'kafka' }, 'need --sasl-mechanism oauthbearer'],
    [{ tlsCert: 'c.pem' }, 'add --tls-key'],
  ])('refuses %o', (given, message) => {
    expect(() => parseServeSettings(given)).toThrow(message);
  });

  it('names every fault at once and repeats no value', () => {
    const parse = () => parseServeSettings({ port: 'x', registryUrl: 'ftp://u:hunter2@localhost' });
    expect(parse).toThrow(/--port.*\n--registry-url/);
    expect(parse).not.toThrow('hunter2');
  });

  it('names a certificate file that is missing or not PEM', () => {
    const withCa = (tlsCa: string) => () => kafkaOptions(parseKafkaSettings({ tlsCa }));
    expect(withCa('absent.pem')).toThrow(/--tls-ca absent.pem: ENOENT/);
    expect(withCa('LICENSE')).toThrow('--tls-ca LICENSE: not in PEM format');
  });

  it('knows loopback from names that only look like it', () => {
    expect(['localhost', '127.0.0.1', '127.1.2.3', '::1'].every(isLoopback)).toBe(true);
    expect(['0.0.0.0', '::', '127.0.0.1.example', 'localhost.example', ''].some(isLoopback)).toBe(
      false,
    );
  });
});
