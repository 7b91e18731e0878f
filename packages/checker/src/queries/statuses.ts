import { TRUE } from '@moped/system';
import type { AssertionStatus } from '../api/findings.js';
import { traceOf } from '../evidence/trace.js';
import type { Inquiry } from '../inquiry.js';
import type { Answer } from './answer.js';
import { outlineOf, probe } from './probes.js';

/** The status of every `assert`, and the implicit assertions that can fail. The answer's own trace is the first one's. */
export function checkEachAssertion<W>(inquiry: Inquiry<W>): Answer & { assertions: AssertionStatus<W>[] } {
  const isTraced = inquiry.options.trace ?? true;
  const questions = outlineOf(inquiry, 'assertions')
    .assertions()
    .map(({ symbol, failure, ...place }) => ({
      place,
      failing: { symbol, condition: failure, isTraced },
      reaching: place.kind === 'assert' ? [{ symbol, condition: TRUE }] : [],
    }));
  const met = probe(
    inquiry,
    questions.flatMap(({ failing, reaching }) => [failing, ...reaching]),
  );
  const assertions = questions.flatMap(({ place, failing, reaching }): AssertionStatus<W>[] => {
    if (!met.has(failing))
      return reaching.map((each) => ({ ...place, status: met.has(each) ? 'holds' : 'never reached' }));
    const path = met.get(failing);
    const trace = path && traceOf(path.machine, path.execution, inquiry.weightsFor(path.machine.model));
    return [{ ...place, status: 'can fail', ...(trace && { trace }) }];
  });
  if (questions.length === 0) inquiry.diagnostics.note('the program has no assertion');
  const first = questions.find(({ failing }) => met.has(failing));
  return { holds: first !== undefined, trace: first && met.get(first.failing), failure: first?.place, assertions };
}
