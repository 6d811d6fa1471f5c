import yargs from 'yargs';
import { labelled } from '../../reports/terminal/layout.js';
import { type Command, type Flag, HELP, type Operand, visibleFlags } from './command.js';

// yargs has had this since 17.7, but its published types lack it.
declare module 'yargs' {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- must match the declaration that it extends
  interface Argv<T> {
    usageConfiguration(settings: { 'hide-types': boolean }): this;
  }
}

const MAX_WIDTH = 110;
const PLAIN_WIDTH = 100;

function usageOf({ placeholder, variadic, optional }: Operand): string {
  const inner = variadic ? `${placeholder}...` : placeholder;
  return optional ? `[${inner}]` : `<${inner}>`;
}

function descriptionOf(flag: Flag): string {
  return flag.default === undefined ? flag.description : `${flag.description} (default: ${flag.default})`;
}

/** yargs can list commands only under one heading. */
function commandsByPurpose({ commands = {}, purposes = {} }: Command): string {
  const indent = 4 + Math.max(0, ...Object.keys(commands).map(({ length }) => length));
  const sections = Object.entries(purposes).map(([purpose, names]) => {
    const lines = names
      .filter((name) => name in commands)
      .map((name) => labelled(`  ${name}`, commands[name].description, indent));
    return `${purpose}:\n${lines.join('\n')}\n\n`;
  });
  return sections.join('');
}

/** The help of the command that `path`, such as "fbas-lab analyze", leads to. */
export async function helpOf(command: Command, path: string): Promise<string> {
  const { commands, purposes, examples } = command;
  const operands = (command.operands ?? []).filter(({ hidden }) => !hidden);
  const usage = [path, ...(commands ? ['<command>'] : operands.map(usageOf)), '[options]'];
  const page = yargs([])
    .scriptName('')
    .locale('en')
    .help(false)
    .version(false)
    .updateStrings({ 'Positionals:': 'Arguments:' })
    .usageConfiguration({ 'hide-types': true })
    .wrap(process.stdout.isTTY ? Math.min(process.stdout.columns || PLAIN_WIDTH, MAX_WIDTH) : PLAIN_WIDTH)
    .usage(`Usage: ${usage.join(' ')}\n\n${command.description}`);
  for (const [name, { description }] of Object.entries(purposes ? {} : (commands ?? {})))
    page.command(name, description);
  for (const { placeholder, description } of operands) page.positional(placeholder, { description });
  // The flags without a heading come first, since they are the ones that most users need.
  page.group([], 'Options:');
  for (const flag of visibleFlags(command)) {
    const name = flag === HELP ? 'help, -h' : flag.name;
    const term = flag.placeholder === undefined ? name : `${name} <${flag.placeholder}>`;
    page.option(term, { description: descriptionOf(flag), group: `${flag.group ?? 'Options'}:` });
  }
  // Examples are not wrapped, so that they can be copied.
  const exampleLines = [examples.length > 1 ? 'Examples:' : 'Example:', ...examples];
  const main = (await page.getHelp()).replace(
    /^Options:/m,
    (heading) => commandsByPurpose(command) + heading,
  );
  const parts = [main, command.notes?.(), exampleLines.join('\n  ')];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
