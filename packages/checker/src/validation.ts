import { InputError } from '@moped/syntax';
import type { ModelSource, Options, Query } from './api/request.js';

const CHOICES = {
  finiteRuns: ['ignore', 'stutter'],
  ltlPrecedence: ['textbook', 'moped'],
  graph: ['automaton', 'heads', 'flow'],
  method: ['post', 'pre'],
  worklist: ['priority', 'stack', 'queue'],
  mapping: ['avaricious', 'generous', 'by-name'],
  order: ['interleaved', 'blockwise', 'dependency'],
  reorder: ['never', 'initially', 'always'],
  cycles: ['owcty', 'emerson-lei', 'xie-beerel', 'closure', 'scc', 'nested-dfs'],
} as const satisfies { [Name in keyof Options]: readonly Options[Name][] };

/** Callers without a type checker get an error for a misspelt choice, rather than the default. */
export function validateOptions(source: string | ModelSource, options: Options<unknown>): void {
  if (typeof source !== 'string') {
    if (source?.content === undefined) throw new InputError('the model must be a string, or an object with `content`');
    requireChoice('language', source.language, ['bp', 'pds', 'pdaaal']);
  }
  for (const [name, choices] of Object.entries(CHOICES))
    requireChoice(name, options[name as keyof typeof CHOICES], choices);
}

export function validateQuery(query: Query): void {
  requireChoice("the query's kind", query?.kind ?? String(query), ['reach', 'assertions', 'ltl', 'automaton', 'ctl']);
  if (query.kind === 'ltl' || query.kind === 'ctl') requireText('the formula', query.formula);
  if (query.kind === 'automaton') requireText("the automaton's text", query.text);
}

export function requireChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value as string))
    throw new InputError(`${name} must be one of ${choices.join(', ')}, not '${value}'`);
}

export function requireText(name: string, value: unknown): string {
  if (typeof value !== 'string') throw new InputError(`${name} must be a string`);
  return value;
}
