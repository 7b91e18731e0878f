import type { Diagnostic, Location, PartialResult } from '@moped/system';
import type { AssertionPlace, DeadCodeReport } from '../api/findings.js';
import type { Frame, Result, ShownValues, Trace, Values } from '../api/result.js';
import type { CheckpointReport, Configuration, ConfigurationSet, SetQuery } from '../api/sets.js';
import { cachingLast } from './cached-values.js';
import { type StackChange, stackChanges } from './stack-change.js';

// Saved traces are read back by `moped replay`, so fields may be added but not changed. See docs/result.schema.json.
const VERSION = 1;
const MAX_STEPS = 1e6;

/**
 * A result as the JSON that `--json` prints and `replay` takes.
 *
 * @param options.maxSteps Completed calls are folded in a longer trace, which `replay` then rejects. Default 1,000,000.
 */
export function toJson(result: Result<unknown>, { maxSteps = MAX_STEPS }: { readonly maxSteps?: number } = {}): string {
  return [...renderJson(result, { maxSteps })].join('');
}

/** One object, in pieces, with a line for each step. */
export function* renderJson(result: Result<unknown>, options: { maxSteps: number }): Iterable<string> {
  const { verdict, query, model, trace, failedAssertion, assertions, caveats = [], notes, statistics } = result;
  const { deepest, repeatingCalls, boundsMet } = result;
  const { defines, hasCustomWeights, ...others } = result.settings;
  const settings = { defines: defines && asObject(Object.entries(defines)), ...others };
  yield `{\n${members({ version: VERSION, verdict, deepest, repeatingCalls, boundsMet, query, model: { name: model.name, language: model.language }, settings })},\n`;
  // `replay` knows only the model's own weights.
  const saved = (each: Trace<unknown>) =>
    renderTrace(hasCustomWeights ? { ...each, weight: undefined } : each, options.maxSteps);
  if (trace) yield* saved(trace);
  if (failedAssertion) yield `${members({ failedAssertion: savedPlace(failedAssertion) })},\n`;
  if (assertions) {
    yield '  "assertions": [';
    for (const [at, assertion] of assertions.entries()) {
      yield `${at > 0 ? ', ' : ''}{\n`;
      if (assertion.trace) yield* saved(assertion.trace);
      yield `${members({ ...savedPlace(assertion), status: assertion.status })}\n  }`;
    }
    yield '],\n';
  }
  yield `${members({ caveats: caveats.map(placed), notes: notes.map(withoutExcerpt), statistics })}\n}\n`;
}

/** What stands in for a result when the run gave no verdict. */
export function renderJsonFailure(
  failure: 'input' | 'limit' | 'internal',
  diagnostics: readonly Diagnostic[],
  partial?: PartialResult,
  trace?: Trace,
): string {
  const all = diagnostics.map(withoutExcerpt);
  const errors = all.filter(({ severity }) => severity === 'error');
  const notes = all.filter(({ severity }) => severity !== 'error');
  const places = { assertions: partial?.assertions?.map(placed), outside: partial?.outside && placed(partial.outside) };
  const steps = trace ? [...renderTrace(trace, MAX_STEPS)].join('') : '';
  return `{\n${members({ version: VERSION, failure })},\n${steps}${members({ errors, notes, ...partial, ...places })}\n}\n`;
}

export function renderJsonSet(set: ConfigurationSet, query: SetQuery, shortest: readonly Configuration[]): string {
  const { nodes, edges } = set.graph();
  const configurations = shortest.map(({ control, globals, stack }) => ({
    control,
    globals: asObject(globals),
    stack: stack.map(({ name, locals }) => ({ name, locals: asObject(locals) })),
  }));
  const facts = { query, empty: set.isEmpty(), automaton: { nodes, edges }, members: configurations };
  return document({ ...facts, notes: set.notes.map(withoutExcerpt), statistics: set.statistics });
}

export function renderJsonCheckpoints({ checks, notes, statistics }: CheckpointReport): string {
  return document({ checks: checks.map(placed), notes: notes.map(withoutExcerpt), statistics });
}

export function renderJsonDeadCode(report: DeadCodeReport): string {
  const { unreached, conditions, boundsMet, model, notes, statistics } = report;
  return document({
    model,
    boundsMet,
    unreached,
    conditions: conditions.map(placed),
    notes: notes.map(withoutExcerpt),
    statistics,
  });
}

/** Without the excerpt of its location. */
export function placed<T extends { readonly location?: Location }>(item: T) {
  return { ...item, location: item.location && position(item.location) };
}

function savedPlace({ kind, location, text }: AssertionPlace) {
  return { kind, location: position(location), text };
}

function document(object: object): string {
  return `{\n${members({ version: VERSION, ...object })}\n}\n`;
}

function members(object: object, indent = '  '): string {
  const defined = Object.entries(object).filter(([, value]) => value !== undefined);
  return defined.map(([name, value]) => `${indent}"${name}": ${JSON.stringify(value)}`).join(',\n');
}

function* renderTrace(trace: Trace<unknown>, maxSteps: number): Iterable<string> {
  const { kind, length, weight, unbounded, drifting, stillThreads } = trace;
  const facts = {
    kind,
    length: String(length),
    weight: unbounded ?? weight?.toString(),
    drifting,
    stillThreads: stillThreads?.map(placed),
  };
  yield `  "trace": {\n${members(facts, '    ')},\n    "steps": [`;
  const renderGlobals = cachingLast((values) => JSON.stringify(asObject(values)));
  const changesAt = stackChanges();
  let separator = '';
  for (const step of trace.steps({ maxSteps })) {
    const { own, others } = changesAt(step);
    const rest = JSON.stringify({
      shown: spelt(step.shownGlobals, step.globals),
      thread: step.thread,
      ...savedChange(own),
      others:
        others.length > 0 ? others.map((change) => ({ thread: change.thread, ...savedChange(change) })) : undefined,
      rule: step.rule && { label: step.rule.label, line: step.rule.line },
      folded: step.folded?.toString(),
      inLoop: step.inLoop || undefined,
    });
    yield `${separator}\n      {"control":${JSON.stringify(step.control)},"globals":${renderGlobals(step.globals)},${rest.slice(1)}`;
    separator = ',';
  }
  yield '\n    ]\n  },\n';
}

function savedChange({ popped, pushed }: StackChange) {
  return { pop: popped.length, push: pushed.map(savedFrame) };
}

function savedFrame({ name, procedure, file, line, column, part, labels, locals, shownLocals, temporaries }: Frame) {
  const values = {
    locals: asObject(locals),
    shown: spelt(shownLocals, locals),
    temporaries: temporaries && asObject(temporaries),
  };
  return { name, procedure, file, line, column, part, labels: labels?.length ? labels : undefined, ...values };
}

/** Those that are not shown as the number that is saved for them, such as pointers. A replay does not read them. */
function spelt(shown: ShownValues | undefined, values: Values): object | undefined {
  const others = [...(shown ?? [])].filter(([name, text]) => text !== String(values.get(name)));
  return others.length > 0 ? asObject(others) : undefined;
}

/** Without a prototype, `__proto__` is a name like any other. */
function asObject(values: Iterable<readonly [string, boolean | number | bigint | string]>): object {
  const object: Record<string, boolean | number | string> = Object.create(null);
  for (const [name, value] of values) {
    if (typeof value !== 'bigint') object[name] = value;
    else object[name] = Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  }
  return object;
}

function withoutExcerpt({ severity, message, hint, location }: Diagnostic) {
  return { severity, message, hint, location: location && position(location) };
}

function position({ file, line, column, length }: Location) {
  return { file, line, column, length };
}
