// A command is plain data, from which its parser, its help and its completion all follow.

export interface Flag {
  /** Without the dashes. `no-NAME` sets the option NAME to false. */
  name: string;
  /** What the help shows for the value. A flag without one is a switch. */
  placeholder?: string;
  description: string;
  /** Turns the text into the value, given the value so far if the flag is repeated. Without it, the last text counts. */
  read?: (text: string, earlier: never) => unknown;
  default?: string | number;
  /** The names of the flags that cannot go with this one. */
  conflicts?: readonly string[];
  /** Its heading in the help. */
  group?: string;
  hidden?: boolean;
}

export interface Operand {
  placeholder: string;
  description: string;
  /** Takes all remaining words, as an array. */
  variadic: boolean;
  optional: boolean;
  hidden?: boolean;
}

export interface Command {
  description: string;
  operands?: readonly Operand[];
  flags?: readonly Flag[];
  commands?: Readonly<Record<string, Command>>;
  /** Headings for the help, each with the names of its commands. */
  purposes?: Readonly<Record<string, readonly string[]>>;
  /** More text for the help, before the examples. */
  notes?: () => string;
  examples: readonly string[];
  /** Gets each operand, and then the flags under their names in camel case. */
  run?: (...operandsAndFlags: never[]) => Promise<void>;
}

type FlagSettings = Omit<Flag, 'name' | 'placeholder' | 'description'>;

/** @example flag('--steps <n>', 'in how many steps', { read: number, default: 10 }) */
export function flag(usage: string, description: string, settings: FlagSettings = {}): Flag {
  const parts = usage.split(' ');
  return { name: parts[0].slice(2), placeholder: parts.at(1)?.slice(1, -1), description, ...settings };
}

/** Written `<file>`, `[file]` if it is optional, and `<files...>` for several. */
export function operand(usage: string, description: string): Operand {
  const inner = usage.slice(1, -1);
  return {
    placeholder: inner.replace(/\.\.\.$/, ''),
    description,
    variadic: inner.endsWith('...'),
    optional: usage.startsWith('['),
  };
}

/** Puts flags under a heading in the help. */
export function group(heading: string, ...flags: Flag[]): Flag[] {
  return flags.map((each) => ({ ...each, group: heading }));
}

export const HELP = flag('--help', 'show this help');
export const SHOW_VERSION = flag('--version', 'show the version');

export function subcommandOf({ commands = {} }: Command, name: string): Command | undefined {
  return Object.hasOwn(commands, name) ? commands[name] : undefined;
}

export function visibleFlags({ flags = [] }: Command): Flag[] {
  return [...flags.filter(({ hidden }) => !hidden), HELP];
}
