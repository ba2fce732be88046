import { execFileSync } from 'node:child_process';
import { python } from './needs.js';

/** Runs Python statements that turn `given` into `answer`. Both travel as JSON. */
export function askPython(statements: string, given: unknown) {
  const script = `import json, sys\ngiven = json.load(sys.stdin)\n${statements}\nprint(json.dumps(answer))`;
  const input = JSON.stringify(given);
  return JSON.parse(execFileSync(python, ['-c', script], { input, encoding: 'utf8' }));
}
