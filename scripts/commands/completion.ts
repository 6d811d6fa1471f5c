import { choose } from '../../support/names.js';
import { candidatesFor, candidatesText } from '../command-line/completion.js';
import { type Command, flag, operand } from '../command-line/command.js';
import { print } from '../command-line/terminal.js';

// The typed words go over as arguments and are never evaluated. The scripts that yargs offers go by $SHELL
// instead of the shell that is named, and cannot offer files beside names.
const SCRIPTS = {
  bash: `_fbas_lab() {
  local word
  COMPREPLY=()
  while IFS=$'\\t' read -r word _; do
    if [[ $word == files ]]; then
      compopt -o filenames 2>/dev/null
      while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -f -- "$2")
    elif [[ $word != words ]]; then
      COMPREPLY+=("$word")
    fi
  done < <(fbas-lab completion --typed -- bash "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}
complete -o default -F _fbas_lab fbas-lab
`,
  zsh: `_fbas_lab() {
  local -a lines described
  lines=("\${(@f)$(fbas-lab completion --typed -- zsh "\${(@)words[2,CURRENT]}" 2>/dev/null)}")
  described=("\${(@)\${(@)lines[2,-1]}/$'\\t'/:}")
  _describe fbas-lab described
  [[ $lines[1] != files ]] || _files
}
compdef _fbas_lab fbas-lab
`,
  fish: `function __fbas_lab
    set -l current (commandline -ct)
    set -l typed (commandline -opc)
    set -e typed[1]
    set -l lines (fbas-lab completion --typed -- fish $typed "$current" 2>/dev/null)
    string join \\n -- $lines[2..-1]
    if test "$lines[1]" = files
        __fish_complete_path "$current"
    end
end
complete -c fbas-lab -f -a '(__fbas_lab)'
`,
};

export function completing(wholeProgram: () => Promise<Command>): Command {
  async function run(name: string, words: string[], { typed }: { typed?: boolean }): Promise<void> {
    const shell = choose('shell', name, ['bash', 'zsh', 'fish']);
    if (!typed) return print(SCRIPTS[shell]);
    const candidates = candidatesFor(await wholeProgram(), words);
    return print(candidatesText(candidates));
  }
  return {
    description: 'print a script that makes the Tab key complete commands, flags and names',
    operands: [
      operand('<bash|zsh|fish>', 'your shell'),
      { ...operand('[words...]', 'what was typed'), hidden: true },
    ],
    flags: [flag('--typed', 'for the script: what may complete the words after the shell', { hidden: true })],
    examples: [
      'eval "$(fbas-lab completion bash)"    # in ~/.bashrc',
      'eval "$(fbas-lab completion zsh)"     # in ~/.zshrc, after compinit',
      'fbas-lab completion fish | source     # in ~/.config/fish/config.fish',
    ],
    run,
  };
}
