import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { packageFile } from '#common';

const pom = packageFile('deploy', 'kafka', 'pom.xml');
const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'oddlobe');

/** The broker's Java class path. Maven fetches the jars the first time. */
export async function kafkaClassPath(): Promise<string> {
  const pomHash = createHash('sha256')
    .update(await readFile(pom))
    .digest('hex');
  const folder = join(cache, `kafka-${pomHash.slice(0, 12)}`);
  if (!existsSync(folder)) await fetchJars(folder);
  return join(folder, '*');
}

/** The folder appears whole or not at all, even when two launchers start together. */
async function fetchJars(folder: string): Promise<void> {
  await mkdir(cache, { recursive: true });
  const staging = await mkdtemp(join(cache, 'partial-'));
  try {
    const goal = ['dependency:copy-dependencies', `-DoutputDirectory=${staging}`];
    await runTool('mvn', ['--batch-mode', '--quiet', '--file', pom, ...goal]);
    await rename(staging, folder);
  } catch (error) {
    await rm(staging, { recursive: true, force: true });
    if (!existsSync(folder)) throw error;
  }
}

export async function runTool(command: 'java' | 'mvn', args: string[]): Promise<void> {
  try {
    await promisify(execFile)(command, args);
  } catch (cause) {
    const { code, stdout, stderr } = cause as { code: unknown; stdout: string; stderr: string };
    const why = code === 'ENOENT' ? 'Kafka needs Java 17 and Maven on the PATH' : stdout + stderr;
    throw new Error(`${command} failed: ${why}`, { cause });
  }
}
