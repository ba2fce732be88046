import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { HEADING, type Measure, toLine } from './figure.js';

const MEASURES = {
  field: () => import('./measures/field.js'),
  cutouts: () => import('./measures/cutouts.js'),
  monitor: () => import('./measures/monitor.js'),
  redescribe: () => import('./measures/redescribe.js'),
  similar: () => import('./measures/similar.js'),
  finding: () => import('./measures/finding.js'),
  describe: () => import('./measures/describe.js'),
  stages: () => import('./measures/stages.js'),
  lof: () => import('./measures/lof.js'),
  workers: () => import('./measures/workers.js'),
  endurance: () => import('./measures/endurance.js'),
  backlog: () => import('./measures/backlog.js'),
  history: () => import('./measures/history.js'),
  catalogues: () => import('./measures/catalogues.js'),
  storage: () => import('./measures/storage.js'),
} satisfies Record<string, () => Promise<{ measure: Measure }>>;
type Name = keyof typeof MEASURES;

const ALL = Object.keys(MEASURES) as Name[];
const QUICK: Name[] = ['field', 'cutouts', 'monitor', 'redescribe', 'similar'];
/** These take minutes each, and run only when named or with --all. */
const LONG: Name[] = ['endurance', 'backlog', 'history', 'catalogues', 'storage'];

const { values: flags, positionals } = parseArgs({
  options: { quick: { type: 'boolean' }, all: { type: 'boolean' } },
  allowPositionals: true,
});
const unknown = positionals.filter((name) => !Object.hasOwn(MEASURES, name));
if (unknown.length > 0) {
  console.error(`No measure ${unknown.join(', ')}. There are: ${ALL.join(', ')}`);
  process.exit(2);
}
const usual = flags.quick ? QUICK : ALL.filter((name) => flags.all || !LONG.includes(name));

console.error(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
console.log(HEADING);
for (const name of positionals.length > 0 ? (positionals as Name[]) : usual) {
  console.error(`measuring ${name}, at ${Math.round(process.uptime())} s`);
  try {
    const { measure }: { measure: Measure } = await MEASURES[name]();
    const figures = await measure({ isQuick: flags.quick ?? false });
    for await (const figure of figures) console.log(toLine(figure));
  } catch (error) {
    console.error(`${name} failed: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = 1;
  }
}
console.error(`done in ${Math.round(process.uptime())} s`);
