import { ENTERED, LabelReader, type Saturation, searchPath, type Task } from '@moped/pushdown';
import { type Diagnostic, decideStackTests, type Layer, limitExceeded, NONE, TRUE } from '@moped/system';
import { solve } from '../answer.js';
import type { ModelSource, Options } from '../api/request.js';
import type { Graph } from '../api/result.js';
import { automatonGraph, controlLabel, symbolLabel } from '../graphs.js';
import { Inquiry } from '../inquiry.js';
import { Propositions } from '../properties/propositions.js';
import { type ReachQuery, subjectOf, targetOf } from '../properties/reading.js';
import { describe } from '../sets/drawing.js';

/** A transition is added, or its label grows. */
export interface SaturationStep {
  /** An edge of the finished automaton, by index. */
  readonly edge: number;
  /** The edges that it follows from. */
  readonly premises: readonly number[];
  /** `given` is the start of post* or the target of pre*. In post*, a callee is `entered` and its caller `resumed`. */
  readonly cause: 'given' | 'rule' | 'entered' | 'resumed';
  readonly rule?: { readonly text: string; readonly label?: string; readonly line?: number };
  /** The whole label afterwards. Empty if it allows all values. */
  readonly condition: string;
}

export interface SaturationSteps {
  /** What `check` gives for `graph: 'automaton'`. */
  readonly graph: Graph;
  readonly steps: readonly SaturationStep[];
  readonly notes: readonly Diagnostic[];
}

const MOST_STEPS = 1000;
/** In counted steps: less than a second. */
const MOST_WORK = 4e6;

/** Saturates fully, and reads the steps from the history that traces are built from. */
export function saturationSteps(source: ModelSource, query: ReachQuery, options: Options): SaturationSteps {
  const saturate = (inquiry: Inquiry) => {
    const { meter } = inquiry;
    const propositions = new Propositions(inquiry.model, inquiry.diagnostics);
    const target = targetOf(inquiry, query, propositions);
    const layer = decideStackTests(subjectOf(inquiry, propositions), propositions.tests, meter);
    const search = (task: Task) => meter.briefly(MOST_WORK, searchPath(task)) ?? { found: false };
    const asked = { marked: layer.adopt(target), traced: true, takesEveryTurn: true };
    const saturation = solve(inquiry, search, layer, asked).saturated?.saturation;
    if (!saturation) throw tooLarge();
    return {
      graph: automatonGraph(layer, saturation),
      steps: stepsOf(layer, saturation),
      notes: inquiry.diagnostics.items,
    };
  };
  return Inquiry.run(source, { ...options, graph: 'automaton', mapping: 'by-name' }, saturate, { query });
}

const tooLarge = () =>
  limitExceeded(`the automaton is too large to draw: saturation takes over ${MOST_STEPS} steps, or too much work`);

function stepsOf(layer: Layer, saturation: Saturation): SaturationStep[] {
  const { automaton, history, direction } = saturation;
  const events = [...(history?.events() ?? [])];
  if (events.length > MOST_STEPS) throw tooLarge();
  const reader = new LabelReader(saturation);
  const edges = new Map<number, number>();
  const steps: SaturationStep[] = [];
  let edgeCount = 0;
  for (const { transition, known, rule, first, second } of events) {
    // A summary of pre* is not drawn: it restates the transition that it comes from.
    if (direction === 'backward' && automaton.symbol(transition) === NONE) {
      edges.set(transition, edges.get(first) as number);
      continue;
    }
    if (!edges.has(transition)) edges.set(transition, edgeCount++);
    steps.push({
      edge: edges.get(transition) as number,
      premises: [first, second].filter((each) => each !== NONE).map((each) => edges.get(each) as number),
      cause: rule >= 0 ? 'rule' : rule === ENTERED ? 'entered' : first === NONE ? 'given' : 'resumed',
      ...(rule >= 0 && { rule: ruleOf(layer, rule) }),
      condition: conditionOf(reader.read(known)),
    });
  }
  // pre* takes the rules that pop before it looks at the target, but nothing depends on that order.
  return steps.sort((a, b) => Number(b.cause === 'given') - Number(a.cause === 'given'));
}

function conditionOf({ equations, rest }: ReturnType<LabelReader['read']>): string {
  const parts = equations.map(([a, b]) => `${a.name} = ${b.name}`);
  if (typeof rest === 'number') parts.push(`(a condition of ${rest} BDD nodes)`);
  else if (rest !== TRUE) parts.push(describe(rest));
  return parts.join(', ');
}

function ruleOf(layer: Layer, rule: number): SaturationStep['rule'] {
  const { control, symbol, nextControl, nextSymbol, savedSymbol } = layer.system.rules;
  const side = (location: number, ...symbols: number[]) => {
    const word = symbols.filter((each) => each !== NONE).map((each) => symbolLabel(layer, each));
    return `${controlLabel(layer, location)} <${word.join(' ')}>`;
  };
  const text = `${side(control[rule], symbol[rule])} --> ${side(nextControl[rule], nextSymbol[rule], savedSymbol[rule])}`;
  const own = layer.modelRule(rule);
  return { text, ...(own >= 0 && layer.model.describeRule(own)) };
}
