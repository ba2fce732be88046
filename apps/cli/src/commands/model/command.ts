import { Command } from 'commander';
import { addUrlOptions, formatOption } from '../../options.js';
import type { RedescribeOptions, RetrainOptions } from './retrain.js';
import type { ModelOptions } from './run.js';

function subcommand(name: string, description: string): Command {
  return addUrlOptions(new Command(name).description(description)).addOption(formatOption());
}

function longSubcommand(name: string, description: string): Command {
  return subcommand(name, description)
    .option('--send-alerts', 'alert on stored sources that the new bank finds odd')
    .option('--no-wait', 'return once the monitor has begun');
}

export function modelCommand(): Command {
  const actions = (): Promise<typeof import('./run.js')> => import('./run.js');

  const list = subcommand('list', 'print every model and held-back candidate, newest first').action(
    async (options: ModelOptions) => (await actions()).listModels(options),
  );
  const refresh = subcommand(
    'refresh',
    'refit now; the exit code is 1 if the result is held back',
  ).action(async (options: ModelOptions) => (await actions()).refreshModel(options));
  const retrain = longSubcommand(
    'retrain',
    'learn a new filter bank from the history, and describe the history again',
  )
    .option('--recipe <name>', "as for `train` (default: the monitor's default recipe)")
    .action(async (options: RetrainOptions) =>
      (await import('./retrain.js')).retrainModel(options),
    );
  const redescribe = longSubcommand(
    'redescribe',
    'describe the sources of other filter banks again with the live model',
  ).action(async (options: RedescribeOptions) =>
    (await import('./retrain.js')).redescribeHistory(options),
  );
  const activate = subcommand('activate', 'go back to a model, and stay there until `resume`')
    .argument('<id>', 'as `model list` prints it')
    .action(async (id: string, options: ModelOptions) =>
      (await actions()).activateModel(id, options),
    );
  const resume = subcommand('resume', 'let refreshes go on after `activate`').action(
    async (options: ModelOptions) => (await actions()).resumeRefreshes(options),
  );

  return new Command('model')
    .description("list, refresh, retrain or roll back a running monitor's model")
    .addCommand(list)
    .addCommand(refresh)
    .addCommand(retrain)
    .addCommand(redescribe)
    .addCommand(activate)
    .addCommand(resume);
}
