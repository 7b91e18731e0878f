import {
  type Attempt,
  decide,
  findPath,
  type Outcome,
  observedBy,
  type Probe,
  searchEach,
  searchRun,
} from '@moped/pushdown';
import {
  cached,
  constant,
  decideStackTests,
  depthOf,
  finish,
  type HeadSet,
  InternalError,
  type Layer,
  type Meter,
  PRICES,
  rejectedTrace,
  replayWitness,
  rulesIn,
  SHARES,
  TRUE,
  unfold,
  type Witness,
  type Work,
  withDepths,
  withLastingCalls,
} from '@moped/system';
import { type Answer, solve } from '../answer.js';
import { failedAssertion } from '../caveats/assertions.js';
import { StackExplorer } from '../caveats/stack-explorer.js';
import { reportIfNoStart } from '../caveats/starts.js';
import type { Inquiry } from '../inquiry.js';
import { deepestOfThreads } from '../threads/deepest.js';
import { repeatingCallsOf } from '../traces/repeating-calls.js';
import { runOf, traceOf } from '../traces/sequential.js';

/** So many frames are allowed for at first, and then twice as many again and again. */
const FIRST_DEPTH = 16;

/** How many frames can a stack have? */
export function checkDeepest(inquiry: Inquiry): Answer {
  const { model, options } = inquiry;
  const { trace, ...answer } = model.threads ? deepestOfThreads(inquiry, model.threads) : deepestOfOneStack(inquiry);
  const repeatingCalls = trace?.kind === 'lasso' ? repeatingCallsOf(trace) : undefined;
  return { ...answer, repeatingCalls, trace: options.trace === false ? undefined : trace };
}

interface Subject {
  readonly inquiry: Inquiry;
  readonly layer: Layer;
}

/** Either the most frames, or a run of the model in which the stack grows for ever. */
type Finding = { readonly inner: Outcome } & ({ readonly frames: number } | { readonly lasso: Witness });

/** Either may never end where the other has the answer at once. */
const SEARCHES: readonly Attempt<Subject, Finding>[] = [
  { name: 'depths', isComplete: true, applies: () => true, share: () => SHARES.deepest.depths, start: listDepths },
  { name: 'growth', applies: () => true, share: () => SHARES.deepest.growth, start: searchGrowth },
];

function deepestOfOneStack(inquiry: Inquiry): Answer {
  const layer = decideStackTests(inquiry.model, [], inquiry.meter);
  const subject = { inquiry, layer };
  const finding = finish(decide(SEARCHES, subject, inquiry.meter, { turn: inquiry.options.turn }));
  inquiry.attempts = finding.inner.attempts;
  if ('lasso' in finding) return unbounded(inquiry, finding.lasso);
  const answer = { holds: true, deepest: finding.frames };
  if (finding.frames === 0 && reportIfNoStart(inquiry, layer)) return answer;
  inquiry.established.verdict = 'YES';
  const shown = inquiry.options.trace === false ? {} : pathToDepth(subject, finding.frames);
  return { ...answer, ...shown, looks: () => failedAssertion(inquiry, new StackExplorer(inquiry, layer)) };
}

/** One saturation meets all the depths up to some limit. If the limit is not among them, there are no others. */
function* listDepths({ inquiry, layer }: Subject, meter: Meter): Work<Finding> {
  for (let most = FIRST_DEPTH; ; most *= 2) {
    const derived = withDepths(layer.system, most, meter);
    const { system, heads, depthAt } = derived;
    const top = layer.extend(derived);
    yield* meter.pay(PRICES.visitRule * system.rules.count);
    const byDepth = new Map<number, readonly Probe[]>([[0, []]]);
    const at = (control: number, symbol: number) => {
      const depth = top.isHidden(control, symbol) ? 0 : depthAt(symbol);
      return cached(byDepth, depth, () => [{ id: depth, condition: TRUE }]);
    };
    for (const { control, symbol } of heads()) at(control, symbol);
    const probes = { at, count: byDepth.size - 1, traced: new Set<number>() };
    const inner = yield* searchEach({
      system,
      marked: observedBy(probes, heads),
      probes,
      strategy: inquiry.strategy,
      meter,
    });
    const frames = [...(inner.met?.keys() ?? [])].reduce((deepest, depth) => Math.max(deepest, depth), 0);
    inquiry.established.deepest = frames;
    if (frames < most) return { frames, inner };
  }
}

function* searchGrowth({ inquiry, layer }: Subject, meter: Meter): Work<Finding | undefined> {
  yield* meter.pay(2 * PRICES.visitRule * layer.system.rules.count);
  const derived = withLastingCalls(layer.system, meter);
  const { system, growing: marked } = derived;
  const inner = yield* searchRun({ system, marked, traced: true, strategy: inquiry.strategy, meter });
  return inner.witness && { lasso: layer.extend(derived).lift(inner.witness), inner };
}

function unbounded(inquiry: Inquiry, lasso: Witness): Answer {
  const { model } = inquiry;
  const { control, symbol } = model.system.rules;
  const answer = { holds: false, deepest: 'unbounded' } as const;
  if ([...rulesIn(lasso.loop ?? [])].every((rule) => model.isHidden(control[rule], symbol[rule]))) {
    inquiry.diagnostics.note('there is no trace, since the start or a single rule can push any number of symbols');
    return answer;
  }
  const machine = inquiry.interpreterOf(model, []);
  const execution = replayWitness(machine, lasso);
  const { end, loop = [] } = execution;
  const afterTurn = [...unfold(machine, end, loop, () => true)].at(-1)?.after;
  if (depthOf(afterTurn?.top) <= depthOf(end.top)) throw rejectedTrace('its loop does not deepen the stack');
  return { ...answer, trace: traceOf(machine, execution, undefined), run: runOf(machine, execution) };
}

function pathToDepth({ inquiry, layer }: Subject, frames: number): Pick<Answer, 'trace' | 'run'> {
  const { model, meter, attempts } = inquiry;
  const derived = withDepths(layer.system, frames + 1, meter);
  const top = layer.extend(derived);
  const marked: HeadSet = {
    heads: derived.heads,
    conditionAt: (control, symbol) => constant(derived.depthAt(symbol) === frames && !top.isHidden(control, symbol)),
  };
  const weights = inquiry.weightsFor(model);
  const { witness } = solve(inquiry, findPath, top, {
    marked,
    traced: true,
    weights: top.adoptWeights(weights),
  }).outcome;
  inquiry.attempts = attempts;
  if (!witness) throw new InternalError(`a stack can have ${frames} frames, but no path to one was found`);
  const machine = inquiry.interpreterOf(model, []);
  const execution = replayWitness(machine, top.lift(witness));
  if (depthOf(execution.end.top) !== frames) throw rejectedTrace(`it does not end with ${frames} frames`);
  return { trace: traceOf(machine, execution, weights), run: runOf(machine, execution) };
}
