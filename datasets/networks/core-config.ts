// The quorum set of a stellar-core.cfg. The file holds secret keys, so no message here may hold its text.
import type { QuorumSet } from '../../model/quorum-set.js';
import { thresholdRule } from '../../model/threshold.js';
import type { Source } from '../input.js';
import { errorOn, isTable, itemsOf, type Located, type Table } from './located.js';
import type { ValidatorIds } from './validator-ids.js';

const QUALITIES = ['CRITICAL', 'HIGH', 'MEDIUM', 'LOW'];
const NEED_REDUNDANCY = ['CRITICAL', 'HIGH'];
const REDUNDANCY = 3;
const DEFAULT_PERCENT = 67;
const MOST_INNER_LEVELS = 4;

interface Config {
  source: Source;
  root: Located<Table>;
  ids: ValidatorIds;
  /** The text of NODE_SEED's key, only to notice it in a validator's place. */
  secret?: string;
  /** What each `$name` stands for. */
  keys: Map<string, string>;
}

interface Validator {
  id: string;
  domain: string;
  quality: string;
  line: number;
}

function textIn({ source }: Config, entry: Located, what: string): string {
  if (typeof entry.value !== 'string') throw errorOn(source, entry, `${what} must be in quotation marks`);
  if (entry.value.trim() === '') throw errorOn(source, entry, `${what} is empty`);
  return entry.value.trim();
}

function field(config: Config, table: Located<Table>, key: string): Located<string> {
  const entry = table.value.get(key);
  if (!entry) throw errorOn(config.source, table, `this entry has no ${key}`);
  return { line: entry.line, value: textIn(config, entry, key) };
}

function tablesOf({ source, root }: Config, key: string): Located<Table>[] {
  const entry = root.value.get(key);
  if (!entry) return [];
  const items = Array.isArray(entry.value) ? (entry.value as Located[]) : undefined;
  if (!items?.every(isTable)) throw errorOn(source, entry, `at the top level, ${key} is written [[${key}]]`);
  return items;
}

/** As in stellar-core, a name is the first word after the key. */
function keyAndName(text: string): [key: string, name: string] {
  const [key, name = ''] = text.split(/\s+/);
  return [key, name];
}

function addName({ source, keys }: Config, name: string, key: string, at: Located): void {
  if (name === '') return;
  if ((keys.get(name) ?? key) !== key) throw errorOn(source, at, 'this name is already that of another node');
  keys.set(name, key);
}

/** An entry is a key, a key and a name, or `$name`. */
function idOf(config: Config, entry: Located): string {
  const { source, ids, keys, secret } = config;
  const text = textIn(config, entry, 'a validator');
  if (!text.startsWith('$')) {
    const [key, name] = keyAndName(text);
    addName(config, name, key, entry);
    return ids.resolve(key, entry, secret);
  }
  const key =
    keys.get(text.slice(1)) ??
    keys.get(text.slice(1).split(/\s/)[0]) ??
    (text === '$self' ? ids.node : undefined);
  if (key === undefined) throw errorOn(source, entry, 'a $name here is not defined; add it to NODE_NAMES');
  return ids.resolve(key, entry, secret);
}

function checkOnce(source: Source, lines: Map<string, number>, id: string, at: { line: number }): void {
  const earlier = lines.get(id);
  if (earlier !== undefined) throw errorOn(source, at, `a validator is listed twice; see line ${earlier}`);
  lines.set(id, at.line);
}

function manualSet(config: Config, table: Located, level: number, lines: Map<string, number>): QuorumSet {
  const { source } = config;
  if (!isTable(table))
    throw errorOn(source, table, 'a [QUORUM_SET] holds only THRESHOLD_PERCENT, VALIDATORS and inner tables');
  if (level > MOST_INNER_LEVELS)
    throw errorOn(source, table, `stellar-core allows only ${MOST_INNER_LEVELS} levels of inner sets`);
  const given = table.value.get('THRESHOLD_PERCENT');
  const percent = given ? given.value : DEFAULT_PERCENT;
  if (typeof percent !== 'number' || !Number.isInteger(percent) || percent < 1 || percent > 100)
    throw errorOn(source, given ?? table, 'THRESHOLD_PERCENT must be a whole number from 1 to 100');
  const validators = itemsOf(source, table.value.get('VALIDATORS'), 'VALIDATORS').map((entry) => {
    const id = idOf(config, entry);
    checkOnce(source, lines, id, entry);
    return id;
  });
  const innerQuorumSets = [...table.value]
    .filter(([key]) => key !== 'THRESHOLD_PERCENT' && key !== 'VALIDATORS')
    .map(([, inner]) => manualSet(config, inner, level + 1, lines));
  const entries = validators.length + innerQuorumSets.length;
  if (entries === 0) throw errorOn(source, table, 'this quorum set has neither validators nor inner sets');
  return { threshold: Math.ceil((entries * percent) / 100), validators, innerQuorumSets };
}

function qualityIn(config: Config, table: Located<Table>): string {
  const entry = field(config, table, 'QUALITY');
  if (!QUALITIES.includes(entry.value))
    throw errorOn(config.source, entry, `QUALITY must be one of ${QUALITIES.join(', ')}`);
  return entry.value;
}

function qualitiesOfDomains(config: Config): Map<string, string> {
  const qualities = new Map<string, string>();
  for (const table of tablesOf(config, 'HOME_DOMAINS')) {
    const domain = field(config, table, 'HOME_DOMAIN');
    if (qualities.has(domain.value)) throw errorOn(config.source, domain, 'this home domain is listed twice');
    qualities.set(domain.value, qualityIn(config, table));
  }
  return qualities;
}

function listedValidators(config: Config, qualities: Map<string, string>): Validator[] {
  const { source } = config;
  return tablesOf(config, 'VALIDATORS').map((table) => {
    const id = idOf(config, field(config, table, 'PUBLIC_KEY'));
    const domain = field(config, table, 'HOME_DOMAIN').value;
    const own = table.value.get('QUALITY');
    if (own && qualities.has(domain))
      throw errorOn(source, own, 'the QUALITY of this home domain is already set in [[HOME_DOMAINS]]');
    if (!own && !qualities.has(domain))
      throw errorOn(
        source,
        table,
        'this validator has no QUALITY, and its domain is not in [[HOME_DOMAINS]]',
      );
    return { id, domain, quality: qualities.get(domain) ?? qualityIn(config, table), line: table.line };
  });
}

/** The node itself, if it validates. Its key is the id that it was given, not one derived from its secret. */
function ownEntry(config: Config, qualities: Map<string, string>): Validator[] {
  const { source, root, ids } = config;
  const validates = root.value.get('NODE_IS_VALIDATOR');
  if (!validates || validates.value === false) return [];
  if (validates.value !== true) throw errorOn(source, validates, 'NODE_IS_VALIDATOR must be true or false');
  const home = root.value.get('NODE_HOME_DOMAIN');
  if (!home) throw errorOn(source, validates, 'a validator needs a NODE_HOME_DOMAIN');
  const domain = textIn(config, home, 'NODE_HOME_DOMAIN');
  const quality = qualities.get(domain);
  if (!quality) throw errorOn(source, home, 'NODE_HOME_DOMAIN needs an entry in [[HOME_DOMAINS]]');
  return [{ id: ids.node, domain, quality, line: validates.line }];
}

function organizationsOf(config: Config): Validator[][] {
  const { source } = config;
  const qualities = qualitiesOfDomains(config);
  const byDomain = new Map<string, Validator[]>();
  const lines = new Map<string, number>();
  const own = ownEntry(config, qualities);
  const others = listedValidators(config, qualities);
  const itself = others.find(({ id }) => id === own.at(0)?.id);
  if (itself) throw errorOn(source, itself, 'this is the node itself, which NODE_IS_VALIDATOR adds already');
  for (const validator of [...own, ...others]) {
    checkOnce(source, lines, validator.id, validator);
    const members = byDomain.get(validator.domain) ?? [];
    members.push(validator);
    byDomain.set(validator.domain, members);
    if (members[0].quality !== validator.quality)
      throw errorOn(source, validator, `one home domain has two qualities; see line ${members[0].line}`);
  }
  for (const members of byDomain.values()) {
    if (NEED_REDUNDANCY.includes(members[0].quality) && members.length < REDUNDANCY) {
      const cause = `a home domain of HIGH or CRITICAL quality needs at least ${REDUNDANCY} validators`;
      const hint = own.length === 0 ? '; the node itself counts only with NODE_IS_VALIDATOR=true' : '';
      throw errorOn(source, members[0], `${cause}, and this one has ${members.length}${hint}`);
    }
  }
  return [...byDomain.values()];
}

/** As stellar-core publishes it: "1 of 1" is written as its one entry. */
function setOf(threshold: number, entries: QuorumSet[]): QuorumSet {
  if (entries.length === 1) return entries[0];
  const isSingle = (set: QuorumSet): boolean => set.validators.length === 1 && !set.innerQuorumSets?.length;
  return {
    threshold,
    validators: entries.filter(isSingle).map(({ validators }) => validators[0]),
    innerQuorumSets: entries.filter((set) => !isSingle(set)),
  };
}

function automaticSet(config: Config): QuorumSet | undefined {
  const organizations = organizationsOf(config);
  let lower: QuorumSet | undefined;
  for (const quality of QUALITIES.toReversed()) {
    const entries: QuorumSet[] = organizations
      .filter((members) => members[0].quality === quality)
      .map((members) => ({
        threshold: Math.floor(members.length / 2) + 1,
        validators: members.map(({ id }) => id),
        innerQuorumSets: [],
      }));
    if (entries.length === 0) continue;
    if (lower) entries.push(lower);
    lower = setOf(quality === 'CRITICAL' ? entries.length : thresholdRule()(entries.length), entries);
  }
  return lower;
}

function configOf(source: Source, root: Located<Table>, ids: ValidatorIds): Config {
  const config: Config = { source, root, ids, keys: new Map() };
  const seed = root.value.get('NODE_SEED');
  if (typeof seed?.value === 'string') {
    const [secret, name] = keyAndName(seed.value.trim());
    config.secret = secret;
    addName(config, name, ids.node, seed);
  }
  for (const entry of itemsOf(source, root.value.get('NODE_NAMES'), 'NODE_NAMES')) {
    const [key, name] = keyAndName(textIn(config, entry, 'an entry of NODE_NAMES'));
    addName(config, name, key, entry);
  }
  for (const table of tablesOf(config, 'VALIDATORS')) {
    if (!table.value.has('NAME')) continue;
    const name = field(config, table, 'NAME');
    addName(config, name.value, keyAndName(field(config, table, 'PUBLIC_KEY').value)[0], name);
  }
  return config;
}

/** A setting that is written below a table belongs to that table, and would be lost without a word. */
function checkTablesHoldNoSettings(config: Config): void {
  for (const table of [...tablesOf(config, 'HOME_DOMAINS'), ...tablesOf(config, 'VALIDATORS')]) {
    for (const key of ['NODE_IS_VALIDATOR', 'NODE_HOME_DOMAIN', 'NODE_NAMES']) {
      const entry = table.value.get(key);
      if (entry) throw errorOn(config.source, entry, `${key} must stand above the first table`);
    }
  }
}

export function quorumSetOfConfig(source: Source, root: Located<Table>, ids: ValidatorIds): QuorumSet {
  const config = configOf(source, root, ids);
  checkTablesHoldNoSettings(config);
  const manual = root.value.get('QUORUM_SET');
  if (manual && root.value.has('VALIDATORS'))
    source.warn(`the [QUORUM_SET] of line ${manual.line} is used, and not the one from [[VALIDATORS]]`);
  const quorumSet = manual ? manualSet(config, manual, 0, new Map()) : automaticSet(config);
  if (!quorumSet) throw errorOn(source, root, 'the config has neither [[VALIDATORS]] nor a [QUORUM_SET]');
  return quorumSet;
}
