#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { CommanderError } from 'commander';
import { messageOf } from '#common';
import { UsageError } from '#settings';
import { printable } from './output/text.js';
import { createProgram } from './program.js';

const EXIT_FAILED = 1;
const EXIT_USAGE = 2;

const V8_FLAGS = [
  // Inlining code that runs once a source costs each thread seconds, and gains little.
  '--max-inlined-bytecode-size-cumulative=50',
  // Pixels count towards a worker's small heap, which would be marked whole every 50 cutouts.
  '--heap-growing-percent=300',
  // The other cores are busy scoring.
  '--no-parallel-scavenge',
];

function report(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_USAGE;

  const message = messageOf(error);
  for (const line of message.split('\n')) process.stderr.write(`oddlobe: ${printable(line)}\n`);
  return error instanceof UsageError ? EXIT_USAGE : EXIT_FAILED;
}

// A reader such as `head` may leave early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : report(error)),
);

setFlagsFromString(V8_FLAGS.join(' '));
try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
