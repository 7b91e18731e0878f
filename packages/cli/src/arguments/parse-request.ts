import { inputError } from '@moped/system';
import { Help } from 'commander';
import { VERSION } from '../version.js';
import { EPILOGUE, overview, type Synopsis } from './help.js';
import { checkOptions, type Flags } from './options.js';
import { createCommand, parseArguments } from './parser.js';
import { type Request, requestOf } from './request.js';

/** Reads `[options] <model> [query]`. Throws InputError, or Answered with a help that lists `subcommands`. */
export function parseRequest(args: readonly string[], subcommands: readonly Synopsis[] = []): Request {
  const command = createCommand('moped', checkOptions())
    .version(VERSION, '-V, --version', 'show the version')
    .allowExcessArguments()
    .configureHelp({
      formatHelp: (self, help) =>
        overview(subcommands) + Help.prototype.formatHelp.call(help, self, help).replace(/.*\n/, ''),
    })
    .addHelpText('after', EPILOGUE);
  const { flags, operands } = parseArguments<Flags>(command, args);
  const [path, text, excess] = operands;
  if (path === undefined) throw inputError('no model is given', 'for example: moped -r lock.bp error:E');
  if (excess !== undefined) throw inputError(`unexpected argument '${excess}'`, 'put a query with spaces in quotes');
  return requestOf(flags, path, text);
}
