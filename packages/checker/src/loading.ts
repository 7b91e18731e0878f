import { calledIn, type LoadedModel, loadModel, wordsIn } from '@moped/languages';
import { type Assertion, type Diagnostics, InputError, LimitError, type Model } from '@moped/system';
import type { ModelSource, Options, Query } from './api/request.js';
import type { SetQuery } from './api/sets.js';
import { notForThreads } from './refusal.js';
import { refuseOptionsOfC } from './validation.js';

// Reads the model that a question is put to.

export interface Use {
  /** Its texts are scanned, since a model must be read differently to see `call(f)`. */
  readonly query?: Query | SetQuery;
  readonly hasOwnStart?: boolean;
  readonly takesThreads?: boolean;
}

/** The model has had too little room, and may be given more. `error` is the outcome if it cannot. */
export class NeedsRoom {
  constructor(readonly error: LimitError) {}
}

export function load(
  source: string | ModelSource,
  options: Options<unknown>,
  diagnostics: Diagnostics,
  use: Use,
): LoadedModel {
  const { query = {}, hasOwnStart = false, takesThreads = false } = use;
  // For these, a sequential program is read as one thread.
  const asThreads = 'kind' in query && (query.kind === 'deadlock' || query.kind === 'stuck');
  const {
    name = 'model',
    includes = {},
    ...given
  }: ModelSource = typeof source === 'string' ? { content: source } : source;
  const texts = [...Object.values({ ...query, name: undefined, kind: undefined }), options.from];
  const readFile = (path: string) => {
    const key =
      typeof includes === 'function' ? undefined : [path, `./${path}`].find((each) => Object.hasOwn(includes, each));
    const content = typeof includes === 'function' ? includes(path) : key === undefined ? undefined : includes[key];
    if (content === undefined || content === null) return undefined;
    if (typeof content === 'string' || (typeof content === 'object' && Symbol.iterator in content)) return content;
    throw new InputError(`the content of ${path} must be a string, bytes, or chunks of bytes`);
  };
  const model = loadModel(
    { ...given, name },
    {
      diagnostics,
      defines: constantsOf(options),
      hasOwnStart,
      asThreads,
      watchedCalls: calledIn(texts),
      mentioned: wordsIn(texts),
      c: { ...options, readFile },
    },
  );
  if (model.language !== 'c') refuseOptionsOfC(options, name);
  if (model.threads && !takesThreads) throw notForThreads('this question', model.threads);
  return model;
}

/** Undefined if all count. */
export function askedOf({ outline }: Model, { checks }: Options<unknown>, { query }: Use) {
  const isAboutAssertions = query && 'kind' in query && query.kind === 'assertions';
  if (!isAboutAssertions || !(checks || outline?.hasGaps)) return undefined;
  return ({ kind, gap }: Assertion) => !gap && (checks?.includes(kind) ?? true);
}

export function widened(model: LoadedModel, { error }: NeedsRoom): LoadedModel {
  try {
    const wider = model.widened?.();
    if (wider) return wider;
  } catch (refusal) {
    const isTooLarge = refusal instanceof LimitError && refusal.diagnostics.some(({ location }) => location);
    if (!isTooLarge) throw refusal;
  }
  throw error;
}

function constantsOf({ defines = {} }: Options<unknown>): Map<string, bigint> {
  return new Map(
    Object.entries(defines).map(([name, value]) => {
      if (typeof value !== 'bigint' && !Number.isSafeInteger(value))
        throw new InputError(`the constant ${name} must be an integer, not ${value}`);
      return [name, BigInt(value)];
    }),
  );
}
