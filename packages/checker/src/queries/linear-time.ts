import { InternalError } from '@moped/system';
import type { Answer } from '../answer.js';
import { counterexamplesTo } from '../caveats/runs.js';
import type { Inquiry } from '../inquiry.js';
import { Propositions } from '../properties/propositions.js';
import { type LinearQuery, propertyOf, subjectOf } from '../properties/reading.js';
import { wordOf } from '../traces/word.js';
import { Runs } from './runs.js';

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
  if (violation.replayed && !property.isViolatedBy(wordOf(violation.replayed, atoms)))
    throw new InternalError('the counterexample that was found satisfies the property');
  const answer = { ...violation, holds: !violation.holds };
  if (!answer.holds || runs.hasNoStart()) return answer;
  if (query.kind === 'termination') return { ...answer, looks: () => runs.discardedPaths() };
  return { ...answer, looks: () => runs.looks(claims(), [counterexamplesTo(property, atoms)]) };
}
