import { findEach, observedBy, type Probe } from '@moped/pushdown';
import {
  cached,
  decideStackTests,
  FALSE,
  InputError,
  type Machine,
  type Outline,
  rejectedTrace,
  replayWitness,
} from '@moped/system';
import { type MetProbes, type StatementProbe, solve } from '../answer.js';
import type { Trace } from '../api/result.js';
import { reportIfNoStart } from '../caveats/starts.js';
import type { Inquiry } from '../inquiry.js';
import { Propositions } from '../properties/propositions.js';
import { subjectOf } from '../properties/reading.js';
import { probeThreads } from '../threads/probes.js';
import { traceOf } from '../traces/sequential.js';

/** `wanted` is what the model must have, for the message if it is no program. */
export function outlineOf({ model }: Inquiry, wanted: string): Outline {
  if (!model.outline) throw new InputError(`only programs have ${wanted}`);

  return model.outline;
}

/**
 * Answers all the probes at once; for one stack, with one saturation.
 * `onMet` hears of each as soon as it is known.
 */
export function probe(
  inquiry: Inquiry,
  wanted: readonly StatementProbe[],
  onMet?: (question: StatementProbe) => void,
): MetProbes {
  const { meter, options } = inquiry;
  if (inquiry.model.threads) return probeThreads(inquiry, inquiry.model.threads, wanted, onMet);
  if (options.method === 'pre')
    throw new InputError('only post* answers for all places at once, and pre* is asked for');
  const propositions = new Propositions(inquiry.model, inquiry.diagnostics);
  const model = subjectOf(inquiry, propositions);
  const layer = decideStackTests(model, propositions.tests, meter);
  const ids = [...wanted.keys()].filter((id) => wanted[id].condition !== FALSE);
  const bySymbol = new Map<number, number[]>();
  for (const id of ids) cached(bySymbol, wanted[id].symbol, () => []).push(id);
  const decided = new Map<number, readonly Probe[]>();
  const none: readonly Probe[] = [];
  const at = (control: number, symbol: number) => {
    const here = bySymbol.get(layer.modelSymbol(symbol));
    if (!here || layer.isHidden(control, symbol)) return none;
    return cached(decided, symbol, () =>
      here.map((id) => ({ id, condition: layer.decide(wanted[id].condition, symbol) })),
    );
  };
  const traced = new Set(ids.filter((id) => wanted[id].isTraced));
  const probes = { at, count: ids.length, traced, onMet: (id: number) => onMet?.(wanted[id]) };
  const marked = observedBy(
    probes,
    layer.heads ?? (() => Array.from(bySymbol.keys(), (symbol) => ({ control: 0, symbol }))),
  );
  const weights = traced.size > 0 ? layer.adoptWeights(inquiry.weightsFor(model)) : undefined;
  const { met = new Map<number, undefined>() } = solve(inquiry, findEach, layer, {
    marked,
    probes,
    weights,
    traced: traced.size > 0,
  }).outcome;
  if (met.size === 0) reportIfNoStart(inquiry, layer);

  const answers = new Map<StatementProbe, Trace<unknown> | undefined>();
  let machine: Machine | undefined;
  for (const [id, witness] of met) {
    answers.set(wanted[id], undefined);
    if (!witness) continue;
    machine ??= inquiry.interpreterOf(model, propositions.tests);
    const execution = replayWitness(machine, layer.lift(witness));
    const { end } = execution;
    const { symbol, condition } = wanted[id];
    if (machine.isHidden(end) || end.top?.symbol !== symbol || !machine.holds(condition, end))
      throw rejectedTrace('it does not end in its target');
    answers.set(wanted[id], traceOf(machine, execution, inquiry.weightsFor(model)));
  }
  return { met: answers, boundsMet: [] };
}
