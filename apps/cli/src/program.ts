import { Command } from 'commander';
import { manifest } from '#package';
import { demoCommand } from './commands/demo.js';
import { inspectCommand } from './commands/inspect.js';
import { scoreCommand } from './commands/score.js';
import { serveCommand } from './commands/serve.js';

// A command's file holds its flags and help. It loads its work from actions/ only when it runs,
// which keeps the start quick.
const commands: (() => Command)[] = [demoCommand, scoreCommand, inspectCommand, serveCommand];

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
