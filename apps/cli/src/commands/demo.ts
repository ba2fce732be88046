import { Command } from 'commander';
import { formatOption, parseCount, parsePositive, parseWhole } from '../options.js';
import type { Format } from '../output/rows.js';

export interface DemoOptions {
  count?: number;
  rate?: number;
  seed: number;
  data?: string;
  port?: number;
  format: Format;
}

export function demoCommand(): Command {
  return new Command('demo')
    .summary('watch a simulated survey')
    .description('Serve a simulated survey with a few X-shaped and ring sources, and print alerts.')
    .option('--count <n>', 'stop after this many cutouts, with a summary', parseCount)
    .option('--rate <n>', 'cutouts a second (default: 40, or flat out with --count)', parsePositive)
    .option('--seed <n>', 'which sky to simulate', parseWhole, 1)
    .option('--data <dir>', 'keep the history here (default: a temporary folder)')
    .option('--port <n>', 'HTTP port (default: a free one)', parseWhole)
    .addOption(formatOption())
    .action(async (options: DemoOptions) => {
      const { demo } = await import('../actions/demo.js');
      await demo(options);
    });
}
