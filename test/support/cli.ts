import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

const main = fileURLToPath(new URL('../../dist/apps/cli/src/main.js', import.meta.url));

/** Starts the built command line as a real process. */
export function startCli(args: string[], env: NodeJS.ProcessEnv = {}) {
  const child = spawn(process.execPath, [main, ...args], { env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
  const ended = once(child, 'close').then(() => ({ ...output, code: child.exitCode }));
  return { child, output, ended };
}

export const runCli = (args: string[], env?: NodeJS.ProcessEnv) => startCli(args, env).ended;

export const parseLines = (jsonLines: string) =>
  jsonLines
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
