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

/** Loaded into the measured process. Its threads share one account, and the main one ends last. */
const REPORT_USAGE = `process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

/** Runs the command line, and gives what all its threads used. */
export async function profileCli(
  args: string[],
): Promise<{ stdout: string; cpuSeconds: number; peakMb: number }> {
  const hook = `--import=data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`;
  const { stdout, stderr } = await run(process.execPath, [hook, CLI_PATH, ...args], {
    maxBuffer: Infinity,
  });
  const usage = JSON.parse(stderr.slice(stderr.lastIndexOf('{'))) as NodeJS.ResourceUsage;
  const cpuSeconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return { stdout, cpuSeconds, peakMb: (usage.maxRSS * 1024) / 1e6 };
}

/** Runs a Python script on one core and returns the numbers that it prints. */
export async function runPython(args: string[]): Promise<number[]> {
  const python = process.env.ODDLOBE_TEST_PYTHON ?? 'python3';
  const { stdout } = await run(python, args, { env: { ...process.env, ...ONE_THREAD } });
  return (stdout.match(/\S+/g) ?? []).map(Number);
}

export const supportScript = (name: string): string => packageFile('bench', 'support', name);
