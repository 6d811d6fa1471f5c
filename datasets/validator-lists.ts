// Lists of validators that are taken for a network or a config, but hold no quorum sets. No message quotes them.
import { InputError } from '../support/errors.js';
import type { Source } from './input.js';

const HEAD_LENGTH = 1_000_000;

// A publisher's signed list or its content, the reply of a server, validators.txt, and xrp-ledger.toml.
const XRP_JSON = /"(validation_public_key|blobs[_-]v2|trusted_validator_keys|pubkey_validator)"\s*:/;
const XRP_TEXT =
  /^[ \t]*(\[(validators|validator_list_(sites|keys)|validator_token|validation_seed)\][ \t]*$|public_key[ \t]*=[ \t]*"n[9H])/m;
const TRUST_IN_JSON = /"(quorumSet|qsets?|threshold|edges|links)"\s*:/;

const STELLAR_TOML =
  /^[ \t]*(\[\[? *(DOCUMENTATION|PRINCIPALS|CURRENCIES) *\]|(ACCOUNTS|ALIAS|DISPLAY_NAME|HOST|OUR_VALIDATORS|SIGNING_KEY|HORIZON_URL|VERSION)[ \t]*=[ \t]*["'[])/m;
const ONLY_IN_CONFIGS =
  /^[ \t#]*("?(NODE_SEED|VALIDATION_SEED|NODE_IS_VALIDATOR|QUALITY)"?[ \t]*=|\[\[? *HOME_DOMAINS)/m;

function isXrpList(head: string): boolean {
  const isSigned = /"blob"\s*:/.test(head) && /"manifest"\s*:/.test(head);
  return XRP_TEXT.test(head) || ((isSigned || XRP_JSON.test(head)) && !TRUST_IN_JSON.test(head));
}

export function refuseValidatorList({ name, text }: Source): void {
  const head = text.slice(0, HEAD_LENGTH);
  if (isXrpList(head)) {
    throw new InputError(
      `${name}: this is a validator list of the XRP Ledger, which is no FBAS: a node there relies on its own list alone, and not on whom those validators trust`,
    );
  }
  if (STELLAR_TOML.test(head) && !ONLY_IN_CONFIGS.test(head)) {
    throw new InputError(
      `${name}: this is a stellar.toml, which describes an organization and its validators, but not a network's quorum sets; for those, run: fbas-lab fetch stellar today`,
    );
  }
}
