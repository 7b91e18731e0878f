import { LANGUAGES, requireJson } from '@moped/languages';
import { Diagnostics, inputError, tick } from '@moped/system';
import type { Query } from '../api/request.js';
import type { Result } from '../api/result.js';
import { CHECKS, QUERY_KINDS } from '../validation.js';

export type SavedValues = ReadonlyMap<string, boolean | bigint>;

export interface SavedFrame {
  readonly name: string;
  readonly procedure: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
  readonly part: number | undefined;
  readonly labels: readonly string[] | undefined;
  /** With the temporaries. */
  readonly locals: SavedValues;
}

export interface SavedStep {
  readonly control: string;
  readonly globals: SavedValues;
  readonly pop: number;
  /** Top first. */
  readonly push: readonly SavedFrame[];
  readonly rule: { readonly label: string | undefined; readonly line: number | undefined } | undefined;
  readonly folded: bigint | undefined;
  readonly inLoop: boolean;
  /** With threads: whose stack that is, and the changes to the others'. */
  readonly thread?: number;
  readonly others?: readonly (Pick<SavedStep, 'pop' | 'push'> & { readonly thread: number })[];
}

export interface SavedTrace {
  readonly kind: 'path' | 'lasso';
  readonly length: bigint;
  readonly weight: bigint | undefined;
  readonly drifting: readonly string[];
  readonly stillThreads: readonly number[];
  readonly steps: readonly SavedStep[];
}

/** What `--json` wrote, as far as a replay needs it. It is well-formed, but may be wrong about the model. */
export interface Saved {
  readonly verdict: 'YES' | 'NO';
  readonly query: Query;
  /** Of the query `deepest`. It is infinite for `unbounded`. */
  readonly deepest?: number;
  readonly language: string;
  readonly settings: Omit<Result['settings'], 'hasCustomWeights'>;
  readonly trace: SavedTrace;
}

const VERSION = 1n;

/** Fields that it does not know are ignored, since a version may gain some. */
export function readSaved(json: string | object, name: string): Saved {
  const root = new Field(typeof json === 'string' ? parse(json, name) : json, name);
  const version = root.get('version').integer();
  if (version !== VERSION) throw inputError(`${name} has version ${version}, and only version ${VERSION} can be read`);
  if (!root.get('trace').ifPresent())
    throw inputError(`${name} holds no trace`, 'save a witness or a counterexample with --json');
  const settings = root.get('settings').ifPresent();
  const defines = settings?.get('defines').ifPresent()?.entries() ?? [];
  const setting = (key: string) => settings?.get(key).ifPresent();
  const query = readQuery(root.get('query'));
  return {
    verdict: root.get('verdict').oneOf('YES', 'NO'),
    query,
    ...(query.kind === 'deepest' && { deepest: readDepth(root.get('deepest')) }),
    language: root
      .get('model')
      .get('language')
      .oneOf(...LANGUAGES),
    settings: {
      defines: Object.fromEntries(defines.map(([constant, value]) => [constant, value.integer()])),
      threads: setting('threads')?.count(),
      contexts: setting('contexts')?.count(),
      fair: setting('fair')?.oneOf(true, false),
      stronglyFair: setting('stronglyFair')?.oneOf(true, false),
      from: setting('from')?.text(),
      finiteRuns: setting('finiteRuns')?.oneOf('ignore', 'stutter'),
      ltlPrecedence: setting('ltlPrecedence')?.oneOf('textbook', 'moped', 'spot'),
      checks: setting('checks')
        ?.items()
        .map((kind) => kind.oneOf(...CHECKS)),
      macros:
        setting('macros') &&
        Object.fromEntries(
          setting('macros')
            ?.entries()
            .map(([macro, text]) => [macro, text.text()]) ?? [],
        ),
      includePaths: setting('includePaths')
        ?.items()
        .map((path) => path.text()),
      dataModel: setting('dataModel')?.oneOf('LP64', 'ILP32'),
      entry: setting('entry')?.text(),
      wrap: setting('wrap')?.oneOf(true, false),
      instances: setting('instances')?.count(),
    },
    trace: readTrace(root.get('trace')),
  };
}

function parse(text: string, name: string): unknown {
  const bare = text.replace(/^\uFEFF/, '');
  try {
    return JSON.parse(bare);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    // The slower reader says where the mistake is.
    requireJson(bare, name, new Diagnostics());
    throw inputError(`${name} is not JSON: ${error.message}`);
  }
}

function readQuery(query: Field): Query {
  const kind = query.get('kind').oneOf(...QUERY_KINDS);
  switch (kind) {
    case 'reach':
      return { kind, target: query.get('target').ifPresent()?.text() };
    case 'deadlock':
    case 'stuck':
      return { kind, idle: query.get('idle').ifPresent()?.text() };
    case 'assertions':
    case 'deepest':
    case 'termination':
      return { kind };
    case 'automaton':
      return { kind, text: query.get('text').text(), name: query.get('name').ifPresent()?.text() };
    default:
      return { kind, formula: query.get('formula').text() };
  }
}

function readDepth(depth: Field): number {
  return depth.ifPresent() && !depth.unless('unbounded') ? Number.POSITIVE_INFINITY : depth.count();
}

function readTrace(trace: Field): SavedTrace {
  const steps = trace.get('steps').items().map(readStep);
  if (steps.length === 0) trace.get('steps').refuse('a list with at least the initial configuration');
  return {
    kind: trace.get('kind').oneOf('path', 'lasso'),
    length: trace.get('length').integer(),
    weight: trace.get('weight').unless('infinity', '-infinity')?.integer(),
    drifting: (trace.get('drifting').ifPresent()?.items() ?? []).map((name) => name.text()),
    stillThreads: (trace.get('stillThreads').ifPresent()?.items() ?? []).map((still) => still.get('thread').count()),
    steps,
  };
}

function readStep(step: Field): SavedStep {
  const rule = step.get('rule').ifPresent();
  return {
    control: step.get('control').text(),
    globals: readValues(step.get('globals')),
    ...readChange(step),
    thread: step.get('thread').ifPresent()?.count(),
    others: step
      .get('others')
      .ifPresent()
      ?.items()
      .map((other) => ({ thread: other.get('thread').count(), ...readChange(other) })),
    rule: rule && { label: rule.get('label').ifPresent()?.text(), line: rule.get('line').ifPresent()?.count() },
    folded: step.get('folded').ifPresent()?.integer(),
    inLoop: step.get('inLoop').ifPresent()?.oneOf(true, false) ?? false,
  };
}

function readChange(change: Field) {
  return { pop: change.get('pop').count(), push: change.get('push').items().map(readFrame) };
}

function readFrame(frame: Field): SavedFrame {
  const [labels, temporaries] = ['labels', 'temporaries'].map((key) => frame.get(key).ifPresent());
  return {
    name: frame.get('name').text(),
    procedure: frame.get('procedure').ifPresent()?.text(),
    line: frame.get('line').ifPresent()?.count(),
    column: frame.get('column').ifPresent()?.count(),
    part: frame.get('part').ifPresent()?.count(),
    labels: labels?.items().map((label) => label.text()),
    locals: new Map([...readValues(frame.get('locals')), ...(temporaries ? readValues(temporaries) : [])]),
  };
}

function readValues(values: Field): SavedValues {
  return new Map(values.entries().map(([name, value]) => [name, value.variableValue()]));
}

/** A part of the parsed JSON that knows its place, to name it when it is not what it should be. */
class Field {
  /** Without a parent, `key` is the file's name. */
  constructor(
    private readonly value: unknown,
    private readonly key: string | number,
    private readonly parent?: Field,
  ) {
    tick();
  }

  get(key: string): Field {
    return new Field(this.record()[key], key, this);
  }

  ifPresent(): Field | undefined {
    return this.value === undefined ? undefined : this;
  }

  /** It is missing or has one of these values, or else it is given back. */
  unless(...values: unknown[]): Field | undefined {
    return values.includes(this.value) ? undefined : this.ifPresent();
  }

  entries(): [string, Field][] {
    return Object.keys(this.record()).map((key) => [key, this.get(key)]);
  }

  items(): Field[] {
    if (!Array.isArray(this.value)) return this.refuse('a list');
    return Array.from(this.value, (item, index) => new Field(item, index, this));
  }

  text(): string {
    return typeof this.value === 'string' ? this.value : this.refuse('a string');
  }

  oneOf<const T>(...choices: T[]): T {
    const isChoice = choices.includes(this.value as T);
    return isChoice ? (this.value as T) : this.refuse(choices.map((choice) => JSON.stringify(choice)).join(' or '));
  }

  count(): number {
    const { value } = this;
    return Number.isSafeInteger(value) && Number(value) >= 0 ? Number(value) : this.refuse('a non-negative integer');
  }

  /** Integers that a JSON number may not hold exactly are strings of digits. */
  integer(expected = 'an integer'): bigint {
    const { value } = this;
    const isInteger = typeof value === 'string' ? /^-?\d+$/.test(value) : Number.isSafeInteger(value);
    return isInteger ? BigInt(value as string | number) : this.refuse(expected);
  }

  variableValue(): boolean | bigint {
    return typeof this.value === 'boolean' ? this.value : this.integer('a Boolean or an integer');
  }

  refuse(expected: string): never {
    throw inputError(`${this.place()} ${this.value === undefined ? 'is missing; it ' : ''}must be ${expected}`);
  }

  private place(): string {
    const { key, parent } = this;
    if (!parent) return `${key}`;
    if (typeof key === 'number') return `${parent.place()}[${key}]`;
    return `${parent.place()}${parent.parent ? '.' : ': '}${key}`;
  }

  private record(): Record<string, unknown> {
    const { value } = this;
    const isRecord = typeof value === 'object' && value !== null && !Array.isArray(value);
    return isRecord ? (value as Record<string, unknown>) : this.refuse('an object');
  }
}
