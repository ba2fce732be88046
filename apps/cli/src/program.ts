import { Command } from 'commander';
import { manifest } from '#package';
import { alertsCommand } from './commands/alerts.js';
import { demoCommand } from './commands/demo.js';
import { evaluateCommand } from './commands/evaluate.js';
import { inspectCommand } from './commands/inspect.js';
import { modelCommand } from './commands/model.js';
import { queryCommand } from './commands/query.js';
import { rejectsCommand } from './commands/rejects.js';
import { scoreCommand } from './commands/score.js';
import { serveCommand } from './commands/serve.js';
import { submitCommand } from './commands/submit.js';
import { splitCommand } from './commands/split.js';
import { trainCommand } from './commands/train.js';
import { tuneCommand } from './commands/tune.js';

// A command's file holds its flags and help. It loads its work from actions/ only when it runs,
// which keeps the start quick.
const commands: (() => Command)[] = [
  demoCommand,
  scoreCommand,
  inspectCommand,
  serveCommand,
  submitCommand,
  alertsCommand,
  rejectsCommand,
  modelCommand,
  queryCommand,
  trainCommand,
  evaluateCommand,
  tuneCommand,
  splitCommand,
];

export function createProgram(): Command {
  const program = new Command('oddlobe')
    .description(manifest.description)
    .version(manifest.version);
  for (const create of commands) program.addCommand(create());
  throwInsteadOfExiting(program);
  return program;
}

function throwInsteadOfExiting(command: Command): void {
  command.exitOverride().showHelpAfterError('(add --help for usage)');
  command.commands.forEach(throwInsteadOfExiting);
}
