import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Fbas } from '../../model/fbas.js';
import { canonicalText, type QuorumSet } from '../../model/quorum-set.js';
import { sha256 } from '../../support/checksum.js';
import { messageOf } from '../../support/errors.js';
import { UNCONFIGURED } from '../simulator/rounds.js';

const QUOTED_PATH =
  /(\b(?:from|import|require)\s{0,9}\(?\s{0,9})?(['"`])((?:\.{0,2}|file:\/\/)\/(?:(?!\2).)+)\2/g;

const SUBPATH_IMPORT = /\b(?:from|import|require)\s{0,9}\(?\s{0,9}['"](#[^'"\n]+)/g;
const ENDINGS = ['.ts', '.js', '.mjs', '.json', '.cjs', '.mts', '.cts', '.tsx', '.jsx'];

function fileAt(path: string): string | undefined {
  const candidates = [
    path,
    path.replace(/js(x?)$/, 'ts$1'),
    ...ENDINGS.map((ending) => path + ending),
    ...ENDINGS.map((ending) => `${path}/index${ending}`),
  ];
  return candidates.find((candidate) => existsSync(candidate) && statSync(candidate).isFile());
}

/** The files behind names such as `#lib`, which a package.json defines. */
function subpathImports(file: string, text: string): string[] {
  return Array.from(text.matchAll(SUBPATH_IMPORT)).flatMap(([, name]) => {
    try {
      return createRequire(file).resolve(name);
    } catch {
      // Loading the policy reports it.
      return [];
    }
  });
}

/** The checksum of a policy file and of the files that it names by relative path, or imports by any. */
export function policyChecksum(file: string): string {
  const files = new Set([realpathSync(file)]);
  const texts: string[] = [];
  for (const each of files) {
    const text = readFileSync(each, 'utf8');
    texts.push(text);
    for (const [, importing, , name] of text.matchAll(QUOTED_PATH)) {
      if (!importing && !name.startsWith('.')) continue;
      const path = name.startsWith('file:') ? fileURLToPath(name) : resolve(dirname(each), name);
      const found = fileAt(path);
      if (found) files.add(realpathSync(found));
    }
    for (const found of subpathImports(each, text)) files.add(found);
  }
  return sha256(texts.join('\0'));
}

/** The same for two networks of the same nodes if all their quorum sets say the same. */
export function networkChecksum({ nodes }: Fbas): string {
  // Many nodes may share one large quorum set.
  const numbers = new Map<QuorumSet, number>();
  const texts = new Map<string, number>();
  const numbered = nodes.map(({ quorumSet = UNCONFIGURED }) => {
    let number = numbers.get(quorumSet);
    if (number !== undefined) return number;
    const text = sha256(canonicalText(quorumSet));
    number = texts.get(text) ?? texts.size;
    texts.set(text, number);
    numbers.set(quorumSet, number);
    return number;
  });
  return sha256(JSON.stringify([numbered, [...texts.keys()]]));
}

/** An input is not what the cell's key says, so nothing may be saved under that key. */
export class StaleInput extends Error {}

export async function checkUnchanged(
  file: string,
  expected: string,
  checksum: () => string | Promise<string | undefined>,
): Promise<void> {
  let found: string | undefined;
  try {
    found = await checksum();
  } catch (error) {
    throw new StaleInput(messageOf(error), { cause: error });
  }
  if (found !== expected)
    throw new StaleInput(`${file} has changed since the run began; run the command again`);
}
