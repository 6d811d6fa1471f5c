import { InputError } from '../support/errors.js';
import type { Source } from './input.js';
import { refuseValidatorList } from './validator-lists.js';

const CONFIG_LINE =
  /^[ \t#]*(?:"?(?:NODE_SEED|VALIDATION_SEED|NODE_IS_VALIDATOR|NODE_NAMES|NETWORK_PASSPHRASE)"?[ \t]*=|\[\[? *(?:QUORUM_SET|VALIDATORS|HOME_DOMAINS)[ .\]])/m;

/** Messages quote the text that they refuse, so a config must be turned away before any parser sees it. */
export function refuseCoreConfig(source: Source): void {
  // Some of these have the same keys as a config.
  refuseValidatorList(source);
  const { name, text } = source;
  if (!CONFIG_LINE.test(text.slice(0, 1_000_000))) return;
  throw new InputError(
    `${name}: this is a stellar-core config, which describes one node and can hold its secret key; to try it in a network, pass it as --quorum-set ID=FILE; for the network around it, save the output of: stellar-core http-command 'quorum?transitive=true&fullkeys=true'`,
  );
}
