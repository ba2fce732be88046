import { Command } from 'commander';
import { formatOption, parseCount, parsePositive, parseWhole } from '../../options.js';
import type { DemoOptions } from './run.js';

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
      const { demo } = await import('./run.js');
      await demo(options);
    });
}
