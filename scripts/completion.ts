// The shells only pass on the words typed so far. What may follow comes from the command line's own definition.
import type { Command, Option } from 'commander';
import { GOALS } from '../analysis/engines/engine.js';
import { generators } from '../datasets/generators/generate.js';
import { builtInPolicies, rankings } from '../policies/built-in.js';
import { chooseExperiments } from '../simulations/paper/run-paper.js';

export interface Candidates {
  words: { word: string; description?: string }[];
  /** Whether the shell should offer file names too. */
  files: boolean;
}

const named = (entries: readonly { name: string; description?: string }[]): Candidates['words'] =>
  entries.map(({ name, description }) => ({ word: name, description }));
const plain = (words: readonly string[]): Candidates['words'] => words.map((word) => ({ word }));

/** By the placeholder that the help shows for a value. */
function valuesFor(placeholder: string): Candidates {
  if (/^polic(y|ies)$/.test(placeholder)) return { words: named(builtInPolicies), files: true };
  if (placeholder === 'file|generator') return { words: named(generators), files: true };
  if (placeholder === 'ranking') return { words: named(rankings), files: false };
  if (placeholder === 'experiment,…') return { words: plain(chooseExperiments()), files: false };
  if (placeholder === 'question,…') return { words: plain(GOALS), files: false };
  // A single letter, or "field", stands for a value that the user makes up.
  const choices = placeholder.includes('|') ? placeholder.split('|') : [];
  return {
    words: plain(choices.filter((each) => each.length > 1 && each !== 'field')),
    files: /^(files?|dir|results|experiment)$/.test(placeholder),
  };
}

const placeholderOf = ({ flags }: Option): string => /<(.*)>/.exec(flags)?.[1] ?? '';

function allCandidates(program: Command, before: readonly string[], current: string): Candidates {
  let command = program;
  let awaiting: Option | undefined;
  let given = 0;
  for (const word of before) {
    const subcommand = command.commands.find((each) => each.name() === word);
    if (awaiting) awaiting = undefined;
    else if (word.startsWith('--'))
      awaiting = command.options.find(({ long, required }) => long === word && required);
    else if (subcommand) command = subcommand;
    else given++;
  }
  if (awaiting) return valuesFor(placeholderOf(awaiting));
  const help = command.createHelp();
  if (current.startsWith('-')) {
    const words = help
      .visibleOptions(command)
      .map(({ long = '', description }) => ({ word: long, description }));
    return { words, files: false };
  }
  if (command.commands.length > 0) {
    const words = help
      .visibleCommands(command)
      .map((each) => ({ word: each.name(), description: each.description() }));
    return { words, files: false };
  }
  const last = command.registeredArguments.at(-1);
  const argument = command.registeredArguments.at(given) ?? (last?.variadic ? last : undefined);
  return valuesFor(argument?.name() ?? '');
}

/** What can stand in place of the last of these words, which follow the program's name. */
export function candidatesFor(program: Command, typed: readonly string[]): Candidates {
  const current = typed.at(-1) ?? '';
  const { words, files } = allCandidates(program, typed.slice(0, -1), current);
  // In a list, the last item is completed.
  const earlier = current.slice(0, current.lastIndexOf(',') + 1);
  return {
    words: words
      .map((each) => ({ ...each, word: earlier + each.word }))
      .filter(({ word }) => word.startsWith(current)),
    files,
  };
}

/** The first line says whether files fit. Each further one is a word, a tab and what the word means. */
export function candidatesText({ words, files }: Candidates): string {
  const lines = words.map(({ word, description = '' }) => `${word}\t${description}\n`);
  return `${files ? 'files' : 'words'}\n${lines.join('')}`;
}
