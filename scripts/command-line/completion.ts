// The shells only pass on the words typed so far. What may follow comes from the command line's own definition.
import { GOALS } from '../../analysis/engines/engine.js';
import { generators } from '../../datasets/generators/generate.js';
import { builtInPolicies, rankings } from '../../policies/built-in.js';
import { chooseExperiments } from '../../simulations/paper/run-paper.js';
import { TRIALS } from '../../simulations/studies/scorecard/result.js';
import { type Command, subcommandOf, visibleFlags } from './command.js';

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
  if (placeholder === 'ranking') return { words: named(rankings), files: true };
  if (placeholder === 'experiment,…') return { words: plain(chooseExperiments()), files: false };
  if (placeholder === 'question,…') return { words: plain(GOALS), files: false };
  if (placeholder === 'name,…|all') return { words: plain([...TRIALS, 'all']), files: false };
  // A single letter, a list, "field" or "attribute" stands for a value that the user makes up.
  const choices = placeholder.includes('|') ? placeholder.split('|') : [];
  return {
    words: plain(choices.filter((each) => !/^(.|.*…|field|attribute)$/.test(each))),
    files: /^(files?|dir|results|experiment)$/.test(placeholder),
  };
}

function allCandidates(program: Command, before: readonly string[], current: string): Candidates {
  let command = program;
  let awaited: string | undefined;
  let given = 0;
  for (const word of before) {
    const subcommand = subcommandOf(command, word);
    if (awaited !== undefined) awaited = undefined;
    else if (word.startsWith('--'))
      awaited = command.flags?.find(({ name }) => `--${name}` === word)?.placeholder;
    else if (subcommand) command = subcommand;
    else given++;
  }
  if (awaited !== undefined) return valuesFor(awaited);
  if (current.startsWith('-')) {
    const words = visibleFlags(command).map(({ name, description }) => ({ word: `--${name}`, description }));
    return { words, files: false };
  }
  if (command.commands) {
    const words = Object.entries(command.commands).map(([word, { description }]) => ({ word, description }));
    return { words: [...words, { word: 'help', description: 'show the help of a command' }], files: false };
  }
  const last = command.operands?.at(-1);
  const operand = command.operands?.at(given) ?? (last?.variadic ? last : undefined);
  return valuesFor(operand?.placeholder ?? '');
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
