import { expect, test } from 'vitest';
import { graphFrom, networkFrom } from '../testing/reading.js';
import { sourceOf } from './input.js';
import { parseQuorumSet } from './networks/read-quorum-set.js';

const network = { nodes: ['a', 'b'].map((id) => ({ id })) };
const quorumSetFrom = async (text) => parseQuorumSet(await sourceOf('file', Buffer.from(text)), 'a', network);
const TOML = 'NETWORK_PASSPHRASE="TEXT"\n[[VALIDATORS]]\nALIAS="one"\nPUBLIC_KEY="a"';

test.each([
  [TOML, 'stellar.toml'],
  ['[DOCUMENTATION]\nORG_NAME="TEXT"', 'stellar.toml'],
  ['{"public_key":"ED","manifest":"TEXT","blob":"e30=","version":1}', 'XRP Ledger'],
  ['{"manifest":"TEXT","blobs_v2":[],"version":2}', 'XRP Ledger'],
  ['{"sequence":1,"validators":[{"validation_public_key":"TEXT"}]}', 'XRP Ledger'],
  ['[validator_list_keys]\nTEXT', 'XRP Ledger'],
  ['[[VALIDATORS]]\npublic_key = "nHTEXT"', 'XRP Ledger'],
])('%j is refused as %s, and not quoted', async (text, name) => {
  for (const read of [graphFrom, networkFrom, quorumSetFrom])
    await expect(read(text)).rejects.toThrow(new RegExp(`^file: this is a (?!.*TEXT).*${name}`));
});

test('a file with a secret key stays a config, whatever else it has', () =>
  expect(networkFrom(`NODE_SEED="TEXT"\n${TOML}`)).rejects.toThrow(/stellar-core config/));

test('a name in a config is the first word after the key', async () => {
  const text = 'NODE_NAMES=["b bee backup"]\n[QUORUM_SET]\nVALIDATORS=["a", "$bee"]';
  expect((await quorumSetFrom(text)).validators).toEqual(['a', 'b']);
});
