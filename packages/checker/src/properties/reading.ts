import { FALSE, type HeadSet, InputError, type Model, type StackTest, stackTestsOf, startingFrom } from '@moped/system';
import type { Query } from '../api/request.js';
import type { Inquiry } from '../inquiry.js';
import { requireText } from '../validation.js';
import { readProperty } from './property.js';
import type { Propositions, ReadFormula, Target } from './propositions.js';
import type { WalkLimit } from './walks.js';

export type ReachQuery = Extract<Query, { kind: 'reach' | 'assertions' }>;
export type LinearQuery = Extract<Query, { kind: 'ltl' | 'automaton' | 'termination' }>;

export const DEFAULT_TARGET = 'SLIC_ERROR';

/** The configurations that a query asks about. Their stack tests are added to those of `propositions`. */
export function targetOf(inquiry: Inquiry, query: ReachQuery, propositions: Propositions): HeadSet | Target {
  const { model, diagnostics, options } = inquiry;
  if (query.kind === 'reach' && query.target !== undefined)
    return propositions.parse(requireText('the target', query.target), 'target', options);
  if (query.kind === 'reach' && model.isProgram) {
    const target = propositions.parse(DEFAULT_TARGET, 'default target', options);
    if (diagnostics.hasErrors) diagnostics.note('no target is given', undefined, 'name a label after the model');
    return target;
  }
  const builtIn = query.kind === 'assertions' ? model.failingAssertions : model.target;
  if (!builtIn) {
    if (query.kind === 'assertions') throw new InputError('only programs have assertions');
    return diagnostics.fail(
      'a pushdown system needs a target',
      undefined,
      'name a control location and a stack symbol, as in q:err',
    );
  }
  const conditions = new Set([...builtIn.heads()].map(({ control, symbol }) => builtIn.conditionAt(control, symbol)));
  for (const test of new Set<StackTest>([...conditions].flatMap(stackTestsOf))) propositions.tests.push(test);
  return builtIn;
}

/** A property with its atoms' meanings in the model. */
export function propertyOf(
  { options, diagnostics, meter }: Inquiry,
  query: LinearQuery,
  propositions: Propositions,
  limit?: WalkLimit,
) {
  meter.phase = 'translating the formula';
  // Only infinite runs count, so `false` holds of all of them if there is none.
  const written = query.kind === 'termination' ? ({ kind: 'ltl', formula: 'false' } as const) : query;
  const property = readProperty(written, options.ltlPrecedence ?? 'textbook', diagnostics, limit);
  const atoms = property.atoms.map(({ tree, source }) => propositions.atom(tree, source, options));
  return { property, atoms, claims: (): ReadFormula[] => [{ ...property.claim(), atoms }] };
}

/** The model with the initial configurations that the options ask for. Call it once the query has been read. */
export function subjectOf({ model, options, diagnostics }: Inquiry, propositions: Propositions): Model {
  const initial =
    options.from === undefined ? undefined : propositions.parse(requireText('from', options.from), '--from', options);
  diagnostics.throwErrors();
  if (!initial) return model;
  // In the middle of a statement, values that no trace shows would be arbitrary.
  const conditionAt = (control: number, symbol: number) =>
    model.continuesStatement?.(symbol) ? FALSE : initial.conditionAt(control, symbol);
  return startingFrom(model, { conditionAt, heads: () => initial.heads() });
}
