import { Command } from 'commander';
import { manifest } from '#common';
import { alertsCommand } from './commands/alerts/command.js';
import { backupCommand } from './commands/backup/command.js';
import { deleteCommand } from './commands/delete/command.js';
import { demoCommand } from './commands/demo/command.js';
import { evaluateCommand } from './commands/evaluate/command.js';
import { inspectCommand } from './commands/inspect/command.js';
import { modelCommand } from './commands/model/command.js';
import { queryCommand } from './commands/query/command.js';
import { rejectsCommand } from './commands/rejects/command.js';
import { scoreCommand } from './commands/score/command.js';
import { serveCommand } from './commands/serve/command.js';
import { submitCommand } from './commands/submit/command.js';
import { splitCommand } from './commands/split/command.js';
import { trainCommand } from './commands/train/command.js';
import { tuneCommand } from './commands/tune/command.js';

// A command's folder holds its flags in command.ts and its work in run.ts, which is loaded only when
// it runs. That keeps the start quick.
const commands: (() => Command)[] = [
  demoCommand,
  scoreCommand,
  inspectCommand,
  serveCommand,
  submitCommand,
  alertsCommand,
  rejectsCommand,
  modelCommand,
  backupCommand,
  deleteCommand,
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
