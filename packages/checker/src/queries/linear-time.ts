import { InternalError } from '@moped/system';
import type { Query } from '../api/request.js';
import { counterexamplesTo } from '../caveats/runs.js';
import { wordOf } from '../evidence/word.js';
import type { Inquiry } from '../inquiry.js';
import { readProperty } from '../properties/property.js';
import { Propositions, type ReadFormula } from '../properties/propositions.js';
import { type Answer, subjectOf } from './answer.js';
import { Runs } from './runs.js';

export type LinearQuery = Extract<Query, { kind: 'ltl' | 'automaton' }>;

/** A property with its atoms' meanings in the model. */
export function propertyOf({ options, diagnostics, meter }: Inquiry, query: LinearQuery, propositions: Propositions) {
  meter.phase = 'translating the formula';
  const property = readProperty(query, options.ltlPrecedence ?? 'textbook', diagnostics, meter.poll);
  const atoms = property.atoms.map(({ tree, source }) => propositions.atom(tree, source, options));
  return { property, atoms, claims: (): ReadFormula[] => [{ ...property.claim(), atoms }] };
}

export function checkLinearTime(inquiry: Inquiry, query: LinearQuery): Answer {
  const propositions = new Propositions(inquiry.model, inquiry.diagnostics);
  const { property, atoms, claims } = propertyOf(inquiry, query, propositions);
  const runs = new Runs(inquiry, subjectOf(inquiry, propositions), propositions.tests);
  const violation = runs.findAccepted(
    runs.layer,
    property.violations,
    atoms.map((atom) => runs.layer.adopt(atom)),
    atoms,
  );
  if (violation.trace && !property.isViolatedBy(wordOf(violation.trace.machine, violation.trace.execution, atoms)))
    throw new InternalError('the counterexample that was found satisfies the property');
  const answer = { ...violation, holds: !violation.holds };
  if (!answer.holds || runs.hasNoStart()) return answer;
  return { ...answer, looks: () => runs.looks(claims(), [counterexamplesTo(property, atoms)]) };
}
