import { InputError } from '@moped/checker';
import { parseRequest, type Request } from '@moped/cli/arguments';
import { join, split } from 'shlex';
import type { Workspace } from '../workspace.js';
import { kindOf } from './kinds.js';

/** A command line, and what it asks for. */
export interface Command {
  readonly line: string;
  readonly request: Request;
}

/** The file that the command line names for the question's automaton. */
const AUTOMATON_FILE = 'property';

/** The command that answers the workspace's question. */
export function questionCommand(workspace: Workspace): Command {
  const { flags, operand, needsTraceFlag } = kindOf(workspace.kind);
  const query = operand === 'automaton' ? AUTOMATON_FILE : operand && workspace.query;
  return commandOf(workspace, needsTraceFlag ? [...flags, '-t'] : flags, query);
}

/** A command about the workspace's model, with its options. Throws what the command's parser throws. */
export function commandOf({ name, options }: Workspace, flags: readonly string[], query = ''): Command {
  const operands = query.trim() === '' ? [name] : [name, query.trim()];
  const separator = operands.some((operand) => operand.startsWith('-')) ? ['--'] : [];
  const args = [...flags, ...wordsOf(options), ...separator, ...operands];
  const request = parseRequest(args);
  if ((request.model.initial ?? request.model.final) !== undefined)
    throw new InputError('the playground reads only the model; run the command for --initial and --final');
  return { line: commandLine(args), request };
}

export const commandLine = (args: readonly string[]) => join(['moped', ...args]);

function wordsOf(options: string): string[] {
  try {
    return split(options);
  } catch {
    throw new InputError('the options end inside a quotation');
  }
}
