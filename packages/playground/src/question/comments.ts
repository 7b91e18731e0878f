import { parseRequest } from '@moped/cli/arguments';
import { join, split } from 'shlex';
import type { QuestionFields } from '../workspace.js';
import { kindOf } from './kinds.js';

const EXPECTATION = /^[ \t]*(?:\/\/|[#%])[ \t]*moped:(.*)=>[ \t]*(?:YES|NO|unbounded|\d+)\.?[ \t]*$/gim;

/** The questions that a model's `moped:` comments ask. Faulty ones are left to `moped suite` to report. */
export function questionsIn(model: string): { text: string; question: QuestionFields }[] {
  return [...model.matchAll(EXPECTATION)].flatMap(([, text]) => {
    try {
      return [{ text: text.trim(), question: questionOf(split(text)) }];
    } catch {
      return [];
    }
  });
}

function questionOf(args: string[]): QuestionFields {
  const { query: asked, options } = parseRequest(['model', ...args]);
  if (typeof asked === 'string' || !('kind' in asked)) throw new Error('a comment expects a verdict');
  const query = ('formula' in asked && asked.formula) || ('target' in asked && asked.target) || '';
  const kind = options.each ? 'each' : asked.kind;
  const stated = [query, ...kindOf(kind).flags, ...('path' in asked ? [asked.path] : [])];
  return { kind, query, automaton: '', options: join(args.filter((arg) => !stated.includes(arg))) };
}
