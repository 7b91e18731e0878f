import type { Limits, ModelSource, Options, Query } from '@moped/checker';
import type { CheckRequest, Request } from '@moped/cli/portable';

/** A command line's request, with the texts of the files that it names. */
export interface Task<Kind extends Request = Request> {
  readonly request: Kind;
  readonly model: string;
  readonly automaton: string;
}

/** A browser ends the whole page when a worker takes too much. */
const MEMORY_MEGABYTES = 1024;

export function sourceOf({ request, model }: Task): ModelSource {
  return { content: model, name: request.model.path, language: request.model.language };
}

export function queryOf({ request: { query }, automaton }: Task<CheckRequest>): Query {
  return query.kind === 'claim' ? { kind: 'automaton', text: automaton } : query;
}

export function optionsOf({ request: { options } }: Task, limits: Limits): Options {
  return { ...options, memoryMegabytes: options.memoryMegabytes ?? MEMORY_MEGABYTES, ...limits };
}
