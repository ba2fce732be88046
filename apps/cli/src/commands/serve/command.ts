import { Command } from 'commander';
import { addSettings, serveSchema } from '#settings';

export function serveCommand(): Command {
  return addSettings(new Command('serve'), serveSchema)
    .summary('run the monitor')
    .description(
      'Run the monitor: in one process by default, or as scorers and an archive on Kafka.',
    )
    .action(async (options: object) => {
      const { serve } = await import('./run.js');
      await serve(options);
    });
}
