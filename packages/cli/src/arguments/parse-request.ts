import { inputError } from '@moped/system';
import { VERSION } from '../version.js';
import { fullHelp, type Synopsis, shortHelp } from './help.js';
import { checkOptions, type Flags } from './options.js';
import { Answered, createCommand, parseArguments } from './parser.js';
import { type Request, requestOf } from './request.js';

/** Reads `[options] <model> [query]`. Throws InputError, or Answered with a help that lists `subcommands`. */
export function parseRequest(args: readonly string[], subcommands: readonly Synopsis[] = []): Request {
  const command = createCommand('moped', checkOptions())
    .version(VERSION, '-V, --version', 'show the version')
    // Commander's own --help takes no value.
    .helpOption(false)
    .option('-h, --help [all]', 'show the common options, or all of them')
    .allowExcessArguments();
  command.on('option:help', (nextWord) => {
    throw new Answered(nextWord === 'all' ? fullHelp(command, subcommands) : shortHelp(command, subcommands));
  });
  const { flags, operands } = parseArguments<Flags>(command, args);
  const [path, text, excess] = operands;
  if (path === undefined) throw inputError('no model is given', 'for example: moped -r lock.bp error:E');
  if (excess !== undefined) throw inputError(`unexpected argument '${excess}'`, 'put a query with spaces in quotes');
  return requestOf(flags, path, text);
}
