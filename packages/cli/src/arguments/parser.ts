import { inputError } from '@moped/system';
import { Command, CommanderError, type Option } from 'commander';
import { expandClusters } from './clusters.js';

const HELP_WIDTH = 100;

/** Thrown when the arguments ask for the help or the version, and so for no work. */
export class Answered extends Error {
  constructor(readonly text: string) {
    super('the arguments ask for a text, not for a check');
  }
}

/** Options under their headings in the help. */
export type OptionGroups = Readonly<Record<string, readonly Option[]>>;

/** A command that neither prints nor exits. Run it with `parseArguments`. */
export function createCommand(name: string, groups: OptionGroups): Command {
  const command = new Command(name).exitOverride();
  for (const [heading, options] of Object.entries(groups)) {
    command.optionsGroup(`${heading}:`);
    for (const option of options) command.addOption(option);
  }
  return command.helpOption('-h, --help', 'show this help');
}

/** Throws InputError for wrong usage, and Answered for `--help` and `--version`. */
export function parseArguments<Flags>(command: Command, args: readonly string[]): { flags: Flags; operands: string[] } {
  let text = '';
  command.configureOutput({
    writeOut: (piece) => (text += piece),
    outputError: () => {},
    getOutHasColors: () => false,
    getOutHelpWidth: () => HELP_WIDTH,
  });

  try {
    command.parse(expandClusters(args, command.options), { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) throw new Answered(text);
    const [message, suggestion] = error.message.replace(/^error: /, '').split('\n(Did you mean ');
    throw inputError(message, suggestion && `did you mean ${suggestion.slice(0, -1)}`);
  }
  return { flags: command.opts() as Flags, operands: command.args };
}
