import { execFile } from 'node:child_process';

/** Under `npm run`, these would point the npm of a scratch folder back at the checkout. */
const SET_BY_NPM_RUN = /^(npm_(package|lifecycle)_|npm_config_(local_)?prefix$|INIT_CWD$)/;

/** Resolves with stdout. A failure shows all that the command printed. */
export function run(command: string, args: string[], cwd: string): Promise<string> {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !SET_BY_NPM_RUN.test(name)),
  );
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env, maxBuffer: Infinity }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}

export async function step<T>(title: string, work: () => Promise<T>): Promise<T> {
  const startMs = performance.now();
  const result = await work();
  console.log(`ok  ${title} (${((performance.now() - startMs) / 1000).toFixed(0)} s)`);
  return result;
}
