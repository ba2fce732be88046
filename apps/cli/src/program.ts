import { createRequire } from 'node:module';
import { Command } from 'commander';
import { demoCommand } from './commands/demo.js';
import { serveCommand } from './commands/serve.js';

const { version, description } = createRequire(import.meta.url)('#package.json') as {
  version: string;
  description: string;
};

// A command's file holds its flags and help. It loads its work from actions/ only when it runs,
// which keeps the start quick.
const commands: (() => Command)[] = [demoCommand, serveCommand];

export function createProgram(): Command {
  const program = new Command('oddlobe').description(description).version(version);
  for (const create of commands) program.addCommand(create());
  throwInsteadOfExiting(program);
  return program;
}

function throwInsteadOfExiting(command: Command): void {
  command.exitOverride().showHelpAfterError('(add --help for usage)');
  command.commands.forEach(throwInsteadOfExiting);
}
