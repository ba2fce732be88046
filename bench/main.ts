import { availableParallelism, cpus } from 'node:os';
import { RowWriter } from '../apps/cli/src/output/rows.js';
import { COLUMNS, toRow, type Figure, type Measure } from './figure.js';

const MEASURES: Record<string, () => Promise<{ measure: Measure }>> = {
  describe: () => import('./measures/describe.js'),
  stages: () => import('./measures/stages.js'),
  lof: () => import('./measures/lof.js'),
  finding: () => import('./measures/finding.js'),
  mosaic: () => import('./measures/mosaic.js'),
  workers: () => import('./measures/workers.js'),
  monitor: () => import('./measures/monitor.js'),
  endurance: () => import('./measures/endurance.js'),
  backlog: () => import('./measures/backlog.js'),
  history: () => import('./measures/history.js'),
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(MEASURES);
const unknown = names.filter((name) => !Object.hasOwn(MEASURES, name));
if (unknown.length > 0) {
  console.error(`No measure ${unknown.join(', ')}. There are: ${Object.keys(MEASURES).join(', ')}`);
  process.exit(2);
}

console.error(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
const figures: Figure[] = [];
for (const name of names) {
  console.error(`measuring ${name}`);
  try {
    const { measure } = await MEASURES[name]();
    figures.push(...(await measure()));
  } catch (error) {
    console.error(`${name} failed: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = 1;
  }
}

const table = new RowWriter('table', COLUMNS);
for (const figure of figures) table.write(toRow(figure));
table.end();
