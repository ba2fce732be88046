import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { packageFile } from '#common';

export const CLI_PATH = packageFile('dist', 'apps', 'cli', 'src', 'main.js');

const ONE_THREAD = { OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', MKL_NUM_THREADS: '1' };
const run = promisify(execFile);

/** Runs the command line to its end and returns what it printed. Rejects if it fails. */
export async function runCli(args: string[]): Promise<string> {
  return (await run(process.execPath, [CLI_PATH, ...args], { maxBuffer: Infinity })).stdout;
}

/** Runs a Python script on one core and returns the number that it prints. */
export async function runPython(args: string[]): Promise<number> {
  const python = process.env.ODDLOBE_TEST_PYTHON ?? 'python3';
  const { stdout } = await run(python, args, { env: { ...process.env, ...ONE_THREAD } });
  return Number(stdout);
}
