#!/usr/bin/env node
import { causeOf, codeOf, InputError, messageOf, RunError } from '../support/errors.js';
import { isClosedPipe } from '../support/pipes.js';
import { createProgram, execute } from './command-line/program.js';
import { endProgress, EXIT, note } from './command-line/terminal.js';

process.stdout.on('error', (error) => {
  if (isClosedPipe(error)) return;
  note(`error: cannot write to standard output: ${causeOf(error)}`);
  process.exit(EXIT.failure);
});

// There is nowhere left to report this, and the work needs no listener.
process.stderr.on('error', () => undefined);

// What a user's policy logs must not end up in the network on standard output.
console.log = console.info = console.debug = console.table = console.dir = console.error;

try {
  const program = await createProgram(process.argv[2]);
  await execute(program, 'fbas-lab', process.argv.slice(2));
} catch (error) {
  const isExpected = error instanceof InputError || error instanceof RunError || codeOf(error) !== undefined;
  note(
    `error: ${messageOf(error)}${isExpected ? '' : ' (this is a fault in fbas-lab; FBAS_LAB_DEBUG=1 shows where)'}`,
  );
  if (process.env.FBAS_LAB_DEBUG) console.error(error);
  process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failure;
} finally {
  endProgress();
}
