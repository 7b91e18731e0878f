import { InputError } from '@moped/checker';
import type { Language } from '@moped/checker/inspection';
import { optionsAmong, parseRequest, type Request } from '@moped/cli/portable';
import { join, quote, split } from 'shlex';
import { hasOwnTarget, languageOf } from '../languages.js';
import type { Workspace } from '../workspace.js';
import { kindOf, OPERANDS } from './kinds.js';

/** A command line, and what it asks for. */
export interface Command {
  readonly line: string;
  readonly request: Request;
}

/** The command that answers the workspace's question. Throws if the form lacks something, and as `commandOf` does. */
export function questionCommand(workspace: Workspace): Command {
  const { flags, operand, needsTraceFlag } = kindOf(workspace.kind);
  const isAutomaton = operand === 'automaton';
  const text = isAutomaton ? workspace.automaton : workspace.query;
  const isMissing = operand && text.trim() === '' && !(operand === 'target' && hasOwnTarget(workspace));
  // The stand-in lets the options have their say first, as `--help` must.
  const query = isAutomaton || isMissing ? '-' : operand && text;
  const { line, request } = commandOf(workspace, needsTraceFlag ? [...flags, '-t'] : flags, query);
  if (isMissing) throw new InputError([{ severity: 'error', ...OPERANDS[operand].whenMissing }]);
  return { line: isAutomaton ? `printf %s ${quote(text)} | ${line}` : line, request };
}

/** The options alone, as the question's command reads them. Throws if they have a mistake. */
export function readingRequest(workspace: Workspace): Request {
  const { flags, operand } = kindOf(workspace.kind);
  return commandOf(workspace, flags, operand && '-').request;
}

/** `--language` overrules the name. */
export function languageRead(workspace: Workspace): Language {
  try {
    return readingRequest(workspace).model.language ?? languageOf(workspace);
  } catch {
    return languageOf(workspace);
  }
}

/** The options that belong to a question and its trace. A drawing would refuse them. */
const OF_QUESTIONS = ['--checks', '--idle', '--expect', '--each', '--shortest', '--longest', '--trace', '--strict'];

export function drawingCommand(workspace: Workspace, flags: readonly string[], query = ''): Command {
  // Their mistakes are reported as they were typed.
  readingRequest(workspace);
  return commandOf(
    { ...workspace, options: join(optionsAmong(wordsOf(workspace.options), OF_QUESTIONS)) },
    flags,
    query,
  );
}

/** A command about the workspace's model, with its options. Throws what the command's parser throws. */
function commandOf({ name, options }: Workspace, flags: readonly string[], query = ''): Command {
  // Such a name could be taken for an option, or for a command such as `moped ltl`.
  const path = /^(-|[a-z]+$)/.test(name) ? `./${name}` : name;
  const operands = query.trim() === '' ? [path] : [path, query.trim()];
  const separator = /^-./.test(query.trim()) ? ['--'] : [];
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
