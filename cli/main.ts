#!/usr/bin/env node
import { CommanderError } from 'commander';
import { CommandError, causeOf, ExitCode } from './errors.js';
import { tell } from './output/terminal.js';
import { createProgram } from './program.js';

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    // It has printed its own message.
    process.exitCode = error.exitCode === 0 ? 0 : ExitCode.Usage;
    return;
  }
  // What a migrator throws comes back wrapped.
  const { cause } = error as Error;
  const reason = cause instanceof CommandError ? cause : (error as Error);
  tell(`error: ${reason.message}`);
  process.exitCode = reason instanceof CommandError ? reason.exitCode : ExitCode.Failure;
}

// A reader that leaves early, as `head` does, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE' && !process.exitCode) fail(new CommandError(`Cannot write the output: ${causeOf(error)}`));
});
process.stderr.on('error', () => {});

await createProgram().parseAsync().catch(fail);
