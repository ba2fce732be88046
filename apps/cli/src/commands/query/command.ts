import { Command } from 'commander';
import { formatOption, settingOption } from '../../options.js';
import { QUERY_FORMATS } from '../../output/rows.js';
import type { QueryOptions } from './run.js';

export function queryCommand(): Command {
  return new Command('query')
    .summary('run SQL over the history')
    .description(
      "Run DuckDB's SQL over the history, whether or not the monitor is running. " +
        'The tables are sources, alerts, rejects, models and labels.',
    )
    .argument('<sql>', 'the query, or - to read it from standard input')
    .addOption(settingOption('data'))
    .addOption(formatOption(QUERY_FORMATS).default(undefined))
    .option(
      '--out <file>',
      'write to a file, in the format of its extension, such as .fits or .vot',
    )
    .addHelpText('after', '\nExample:\n  oddlobe query "SELECT id, rarity FROM alerts LIMIT 10"')
    .action(async (sql: string, options: QueryOptions) => {
      const { query } = await import('./run.js');
      await query(sql, options);
    });
}
