// Turns the words of a command line into a command's operands and flags.
import { isDeepStrictEqual } from 'node:util';
import { InputError, quote } from '../../support/errors.js';
import { nearestName } from '../../support/names.js';
import { type Command, type Flag, HELP, SHOW_VERSION, subcommandOf } from './command.js';
import { yargs } from './quick-yargs.js';

export type Request = { command: Command; path: string } & (
  { wants: 'help' | 'version' | 'nothing' } | { wants: 'run'; values: unknown[]; warnings: string[] }
);

type Given = Record<string, string | string[] | boolean | undefined>;

const SHORT_NAMES = new Map([
  [HELP.name, 'h'],
  [SHOW_VERSION.name, 'V'],
]);

// Every word stays as it was typed: "007" is an id, and a value may start with a dash.
const LITERALLY = {
  'boolean-negation': false,
  'camel-case-expansion': false,
  'dot-notation': false,
  'nargs-eats-options': true,
  'parse-numbers': false,
  'parse-positional-numbers': false,
};

const MESSAGES = {
  'Arguments %s and %s are mutually exclusive': '--%s cannot be used with --%s',
  'Not enough arguments following: %s': '--%s needs a value',
  'Argument unexpected for: %s': '--%s takes no value',
};

// What one command calls the first, another calls the second.
const COUNTERPARTS = new Map([
  ['--out', '--report'],
  ['--report', '--out'],
]);

function unknown(kind: string, word: string, known: readonly string[], path: string): InputError {
  const near = known.find((each) => each === COUNTERPARTS.get(word)) ?? nearestName(word, known);
  const hint = near === undefined ? `${path} --help lists them.` : `Did you mean ${near}?`;
  return new InputError(`unknown ${kind} ${quote(word)}. ${hint}`);
}

function checkKnown(given: Given, flags: readonly Flag[], path: string): void {
  const own = ['_', '--', '$0', ...SHORT_NAMES.values(), ...flags.map(({ name }) => name)];
  const stray = Object.keys(given).find((name) => !own.includes(name));
  if (stray === undefined || given.help || given.version) return;
  const known = flags.filter(({ hidden }) => !hidden).map(({ name }) => `--${name}`);
  throw unknown('flag', stray.length === 1 ? `-${stray}` : `--${stray}`, known, path);
}

/** A value may start with one dash, as `-`, `-2` and `-1=provider` do. With two it is a flag, even if misspelled. */
function checkValues(args: readonly string[], flags: readonly Flag[]): void {
  const shortFlags = [...SHORT_NAMES.values()].map((letter) => `-${letter}`);
  for (const [i, word] of args.entries()) {
    if (word === '--') return;
    const next = args.at(i + 1) ?? '';
    const takesValue = flags.some(({ name, placeholder }) => word === `--${name}` && placeholder);
    if (takesValue && (next.startsWith('--') || shortFlags.includes(next))) {
      throw new InputError(
        `${word} needs a value, but ${quote(next)} follows it; if that is the value, join the two with =`,
      );
    }
  }
}

function split(
  args: readonly string[],
  flags: readonly Flag[],
  path: string,
): { words: string[]; given: Given } {
  checkValues(args, flags);
  const parser = yargs(args)
    .locale('en')
    .help(false)
    .version(false)
    .exitProcess(false)
    .parserConfiguration(LITERALLY)
    .updateStrings(MESSAGES)
    .middleware((given) => checkKnown(given as Given, flags, path), true)
    .fail((message) => {
      throw new InputError(message);
    });
  for (const { name, placeholder, conflicts } of flags) {
    const isSwitch = placeholder === undefined;
    parser.option(name, {
      type: isSwitch ? 'boolean' : 'string',
      nargs: isSwitch ? 0 : 1,
      alias: SHORT_NAMES.get(name),
      skipValidation: SHORT_NAMES.has(name),
      conflicts,
    });
  }
  const parsed = parser.parseSync();
  return { words: parsed._.map(String), given: parsed as Given };
}

function valueOf({ name, read }: Flag, texts: readonly string[]): unknown {
  if (!read) return texts.at(-1);
  let value: unknown;
  for (const text of texts) {
    try {
      value = read(text, value as never);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`--${name}: ${error.message}`) : error;
    }
  }
  return value;
}

/** Says which values a later one has replaced. Flags that collect values, such as lists, replace none. */
function repetitions(flags: readonly Flag[], given: Given): string[] {
  return flags.flatMap((flag) => {
    const { name, placeholder } = flag;
    if (given[name] === true && given[`no-${name}`] === true)
      return `--${name} and --no-${name} are both given; the later one counts`;
    const texts = given[name];
    if (placeholder === undefined || !Array.isArray(texts)) return [];
    const value = valueOf(flag, texts);
    const isReplaced = (_: string, i: number): boolean =>
      isDeepStrictEqual(valueOf(flag, texts.toSpliced(i, 1)), value);
    const replaced = texts.slice(0, -1).filter(isReplaced);
    if (replaced.length === 0) return [];
    return `--${name} is given more than once; the last value counts, in place of ${replaced.map(quote).join(', ')}`;
  });
}

function optionsOf(flags: readonly Flag[], given: Given, args: readonly string[]): Record<string, unknown> {
  const options: Record<string, unknown> = {};
  const placeOf = ({ name }: Flag): number => args.lastIndexOf(`--${name}`);
  // Of --header and --no-header, the later one counts.
  for (const flag of flags.toSorted((a, b) => placeOf(a) - placeOf(b))) {
    const name = flag.name.replace(/^no-/, '');
    const key = name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    const isNegation = name !== flag.name;
    const texts = given[flag.name];
    if (texts === undefined) {
      const isOnUnlessSaid = isNegation && !flags.some((each) => each.name === name);
      if (isOnUnlessSaid) options[key] = true;
      else if (flag.default !== undefined) options[key] = flag.default;
    } else if (flag.placeholder === undefined) options[key] = !isNegation;
    else options[key] = valueOf(flag, [texts].flat().map(String));
  }
  return options;
}

function surplus(word: string, flags: readonly Flag[], path: string): InputError {
  const forFiles = flags.filter(({ placeholder }) => placeholder?.includes('file'));
  const names = forFiles.map(({ name }) => `--${name}`).join(', ');
  const hint = /\.[a-z]/i.test(word) && names ? `. A further file needs a flag: ${names}` : '';
  return new InputError(`too many arguments: ${path} has no use for ${quote(word)}${hint}`);
}

// They are not left to yargs, which reads an operand a second time as a flag's value, and so loses "-".
function operandsOf(
  { operands = [], flags = [] }: Command,
  words: readonly string[],
  path: string,
): unknown[] {
  const missing = operands.slice(words.length).find(({ optional }) => !optional);
  if (missing) throw new InputError(`${path} needs <${missing.placeholder}>: ${missing.description}`);
  if (words.length > operands.length && !operands.at(-1)?.variadic)
    throw surplus(words[operands.length], flags, path);
  return operands.map(({ variadic }, i) => (variadic ? words.slice(i) : words.at(i)));
}

/** What the words after `path`, the name of the command, ask for. */
export function parse(command: Command, path: string, args: readonly string[]): Request {
  const [first = '', ...rest] = args;
  const subcommand = subcommandOf(command, first);
  if (subcommand) return parse(subcommand, `${path} ${first}`, rest);
  if (command.commands && first === 'help') return parse(command, path, [...rest, '--help']);
  if (command.commands && /^[^-]/.test(first))
    throw unknown('command', first, Object.keys(command.commands), path);

  const own = command.flags ?? [];
  const flags = [...new Set([...own, HELP, SHOW_VERSION])];
  const { words, given } = split(args, flags, path);
  if (given.version) return { command, path, wants: 'version' };
  if (given.help) return { command, path, wants: 'help' };
  if (!command.run) return { command, path, wants: 'nothing' };
  const values = [...operandsOf(command, words, path), optionsOf(own, given, args)];
  return { command, path, wants: 'run', values, warnings: repetitions(own, given) };
}
