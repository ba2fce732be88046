import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { describe, it } from 'vitest';

const { env } = process;

const onPath = (name: string) =>
  (env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((file) => existsSync(file));

/** A path under the folder that holds the real `data` and the `reference` values. */
export const realData = (...parts: string[]) => resolve(env.ODDLOBE_TEST_DATA ?? '', ...parts);

export const python = env.ODDLOBE_TEST_PYTHON ?? 'python3';

export const chromiumPath =
  env.ODDLOBE_TEST_CHROMIUM ?? onPath('chromium') ?? onPath('google-chrome');

const pythonImports = 'import astropy, confluent_kafka, duckdb, fastavro, pyvo';

const needs = {
  data: {
    isMet: () => Boolean(env.ODDLOBE_TEST_DATA) && existsSync(realData('data')),
    wants: 'the real data in ODDLOBE_TEST_DATA',
  },
  java: {
    isMet: () => ['java', 'javac', 'mvn', 'openssl'].every(onPath),
    wants: 'a JDK 17, Maven and OpenSSL',
  },
  kafka: {
    isMet: (): boolean => env.KAFKA_BROKERS !== undefined || needs.java.isMet(),
    wants: 'a JDK 17, Maven and OpenSSL, or KAFKA_BROKERS',
  },
  prlimit: { isMet: () => onPath('prlimit') !== undefined, wants: "Linux's prlimit" },
  chromium: { isMet: () => chromiumPath !== undefined, wants: 'Chromium' },
  python: {
    isMet: () => spawnSync(python, ['-c', pythonImports]).status === 0,
    wants: 'Python with test/requirements.txt',
  },
};

/** Under ODDLOBE_TEST_NO_SKIP a suite may lack only the real data, and only if none was named. */
const mayLack = (name: keyof typeof needs) =>
  !env.ODDLOBE_TEST_NO_SKIP || (name === 'data' && !env.ODDLOBE_TEST_DATA);

/** A suite that says what it lacks when it skips. */
export function describeWith(names: (keyof typeof needs)[], title: string, body: () => void) {
  if (env.ODDLOBE_TEST_QUICK) return void it.skip(title);
  const missing = names.filter((name) => !needs[name].isMet());
  if (missing.length === 0) return void describe(title, body);

  const reason = `needs ${missing.map((name) => needs[name].wants).join(' and ')}`;
  it(title, (context) => {
    if (!missing.every(mayLack)) throw new Error(reason);
    process.stderr.write(`skipped: ${title}: ${reason}\n`);
    context.skip(reason);
  });
}
