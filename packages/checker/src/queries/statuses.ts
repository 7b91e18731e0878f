import { and, type Expression, or, type PushdownSystem, rulesAt, rulesByHead, TRUE } from '@moped/system';
import type { Answer, StatementProbe } from '../answer.js';
import type { AssertionStatus } from '../api/findings.js';
import { marksOnlyErrors, noAssertion } from '../caveats/assertions.js';
import type { Inquiry } from '../inquiry.js';
import { outlineOf, probe } from './probes.js';

/** The status of every `assert`, and the implicit assertions that can fail. The answer's own trace is the first one's. */
export function checkEachAssertion(inquiry: Inquiry): Answer {
  const { model, options } = inquiry;
  const isTraced = options.trace ?? true;
  const all = outlineOf(inquiry, 'assertions').assertions();
  const withImplicit = new Set(all.flatMap(({ kind, symbol }) => (kind === 'assert' ? [] : symbol)));
  // An `assert` holds only if its condition gets a value, which an implicit assertion inside it can prevent.
  const passes = (symbol: number) => (withImplicit.has(symbol) ? canPass(model.system, symbol) : TRUE);
  const questions = all.map(({ symbol, failure, ...place }) => ({
    place,
    failing: { symbol, condition: failure, isTraced },
    reaching: { symbol, condition: place.kind === 'assert' ? passes(symbol) : TRUE },
  }));

  const metSoFar = new Set<StatementProbe>();
  inquiry.assertionsSoFar = () =>
    questions.flatMap(({ place, failing }) => {
      const status = metSoFar.has(failing) ? 'can fail' : 'undecided';
      return status === 'can fail' || place.kind === 'assert' ? { ...place, status } : [];
    });
  const { met, boundsMet } = probe(
    inquiry,
    questions.flatMap(({ failing, reaching }) => [failing, reaching]),
    (question) => metSoFar.add(question),
  );
  const assertions = questions.flatMap(({ place, failing, reaching }): AssertionStatus<unknown>[] => {
    if (!met.has(failing))
      return place.kind === 'assert' ? [{ ...place, status: met.has(reaching) ? 'holds' : 'never reached' }] : [];
    const trace = met.get(failing);
    return [{ ...place, status: 'can fail', ...(trace && { trace }) }];
  });
  if (questions.length === 0) inquiry.addCaveat({ ...noAssertion(inquiry), message: 'the program has no assertion' });
  else if (
    met.size === 0 &&
    inquiry.looksForCaveats &&
    inquiry.caveats.every(({ kind }) => kind === 'bound') &&
    !marksOnlyErrors(model)
  )
    inquiry.addCaveat(noAssertion(inquiry));
  const first = questions.find(({ failing }) => met.has(failing));
  const trace = first && met.get(first.failing);
  return {
    holds: first !== undefined,
    trace,
    failure: first?.place,
    assertions,
    ...(boundsMet.length > 0 && { boundsMet }),
  };
}

function canPass(system: PushdownSystem, symbol: number): Expression {
  const actions = rulesAt(rulesByHead(system), 0, symbol).map((rule) => system.actions[system.rules.action[rule]]);
  return or(
    actions.map(({ constraints }) => and(constraints.flatMap(({ condition, defines }) => (defines ? [] : condition)))),
  );
}
