import { existsSync, lstatSync } from 'node:fs';
import { basename, extname, resolve } from 'node:path';
import { builtInPolicies, rankings } from '../../policies/built-in.js';
import { starterPolicy } from '../../policies/loading/starter.js';
import { catalogText } from '../../reports/terminal/catalog.js';
import { InputError } from '../../support/errors.js';
import { writeAtomically } from '../../support/files.js';
import { FORMAT_VERSION } from '../../support/installation.js';
import { shellQuote } from '../../support/text.js';
import { type Command, flag } from '../command-line/command.js';
import { shared } from '../command-line/flags.js';
import { note, printJson, say } from '../command-line/terminal.js';

function writeStarter(file: string): void {
  const ending = extname(file);
  if (!['.ts', '.js', '.mjs'].includes(ending))
    throw new InputError(`${file}: a policy file must end in .ts, .js or .mjs`);
  // A link that leads nowhere is there too.
  const isTaken = existsSync(file) || lstatSync(resolve(file), { throwIfNoEntry: false }) !== undefined;
  if (isTaken) throw new InputError(`${file} exists already, and was left as it is`);
  writeAtomically(file, starterPolicy(basename(file, ending), ending === '.ts'));
  note(
    `Wrote ${file}. Edit it, then see how it does:\n  fbas-lab compare ${shellQuote(file)} higher-tier-neighbors --graph internet-like`,
  );
}

async function run(flags: { new?: string; json?: boolean }): Promise<void> {
  if (flags.new !== undefined) writeStarter(flags.new);
  else if (flags.json)
    await printJson({
      formatVersion: FORMAT_VERSION,
      kind: 'policies',
      policies: builtInPolicies,
      rankings,
    });
  else
    await say(
      `Policies, with what --param can set. The first five are the paper's:\n${catalogText(builtInPolicies)}\n\nRankings, for --ranking:\n${catalogText(rankings)}`,
    );
}

export const command: Command = {
  description: 'list the built-in policies and rankings, or start a policy of your own',
  flags: [flag('--new <file>', 'write a commented, working policy to edit (.ts, .js or .mjs)'), shared.json],
  examples: ['fbas-lab policies --new my-policy.ts'],
  run,
};
