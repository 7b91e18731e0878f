import { BOTTOM, findRun, isContext, isControl, type Saturated, type Saturation } from '@moped/pushdown';
import {
  cached,
  constant,
  type Head,
  type Layer,
  type Model,
  NONE,
  Numbering,
  type SymbolInfo,
  tick,
} from '@moped/system';
import { type Answer, solve } from './answer.js';
import type { Graph } from './api/result.js';
import type { Inquiry } from './inquiry.js';

type RepeatingHeads = NonNullable<Saturated['repeating']>;
type Node = Graph['nodes'][number];
type Edge = Graph['edges'][number];

export function graphOf(kind: Graph['kind'], inquiry: Inquiry, { solved }: Answer): Graph {
  if (kind === 'flow') return flowGraph(inquiry.model);
  if (!solved?.saturated) return inquiry.diagnostics.fail(`this query has no single graph of the kind '${kind}'`);
  const {
    layer,
    saturated: { saturation, repeating },
  } = solved;
  if (kind === 'automaton') return automatonGraph(layer, saturation);
  if (repeating) return headGraph(layer, repeating, true);
  const marked = { conditionAt: () => constant(true), heads: () => [] };

  const { attempts } = inquiry;
  const all = solve(inquiry, findRun, layer, { marked }).saturated;
  inquiry.attempts = attempts;
  return headGraph(layer, all?.repeating as RepeatingHeads, false);
}

export function controlLabel(layer: Layer, control: number): string {
  return layer.model.controlName(layer.modelControl(control)) + layer.suffixOf('control', control);
}

export function symbolLabel(layer: Layer, symbol: number): string {
  tick();
  const { model } = layer;
  const own = layer.modelSymbol(symbol);
  if (own === NONE) return 'ε';
  const suffix = layer.suffixOf('symbol', symbol);
  const isUnmarkedReturn = model.isProgram && !model.occurs(own, 'top') && !suffix.includes('↩');
  return `${distinctName(model, own)}${isUnmarkedReturn ? '↩' : ''}${suffix}`;
}

/** By model and `procedure:line`, the places of the steps on that line. */
const STEPS_BY_LINE = new WeakMap<Model, Map<string, Numbering<string>>>();

/** Where a line has several steps, they are `visit:29.1`, `visit:29.2` and so on. */
function distinctName(model: Model, symbol: number): string {
  const info = model.describeSymbol(symbol);
  if (!model.isProgram) return info.name;
  const steps = cached(STEPS_BY_LINE, model, () => stepsByLine(model)).get(info.name) as Numbering<string>;
  return steps.values.length > 1 ? `${info.name}.${steps.numberOf(placeOf(info)) + 1}` : info.name;
}

function stepsByLine(model: Model): Map<string, Numbering<string>> {
  const lines = new Map<string, Numbering<string>>();
  for (let symbol = 0; symbol < model.system.symbolCount; symbol++) {
    const step = model.describeSymbol(symbol);
    cached(lines, step.name, () => new Numbering<string>()).numberOf(placeOf(step));
  }
  return lines;
}

const placeOf = ({ column, part }: SymbolInfo) => `${column} ${part}`;

function headLabel(layer: Layer, { control, symbol }: Head): string {
  return layer.model.isProgram && layer.system.controlCount === 1
    ? symbolLabel(layer, symbol)
    : `${controlLabel(layer, control)} <${symbolLabel(layer, symbol)}>`;
}

export function automatonGraph(layer: Layer, { automaton, direction }: Saturation): Graph {
  const states = new Numbering<number>();
  const edges: Edge[] = [];
  for (let transition = 0; transition < automaton.count; transition++) {
    const symbol = automaton.symbol(transition);
    // pre* keeps its summaries as ε-transitions, but they are no part of what it accepts.
    if (symbol === NONE && direction === 'backward') continue;
    edges.push({
      from: states.numberOf(automaton.from(transition)),
      to: states.numberOf(automaton.to(transition)),
      label: symbolLabel(layer, symbol),
    });
  }
  const nodes = states.values.map((state, from): Node => {
    if (isControl(state)) return { label: controlLabel(layer, state), initial: true };
    if (state === BOTTOM) return { label: 'bottom', accepting: true };
    if (direction === 'forward' && isContext(state))
      return {
        label: `called: ${headLabel(layer, { control: automaton.entryControl(state), symbol: automaton.entrySymbol(state) })}`,
      };
    edges.push({ from, to: from, label: '.' });
    return { label: 'any stack', accepting: true };
  });
  return { kind: 'automaton', nodes, edges };
}

function headGraph(layer: Layer, { graph, hulls }: RepeatingHeads, marksAccepting: boolean): Graph {
  const edges = graph
    .allEdges()
    .flat()
    .map(({ from, to, kind }): Edge => ({ from, to, ...(kind !== 'step' && { kind }) }));
  const groups = new Map(
    hulls.flatMap(({ states }, at) =>
      [...states.keys()].map((node) => [node, `repeating component ${at + 1}`] as const),
    ),
  );
  const nodes = Array.from({ length: graph.nodeCount }, (_, node) => ({
    label: headLabel(layer, graph.headOf(node)),
    initial: node === 0,
    accepting: marksAccepting && graph.isAccepting(node),
    group: groups.get(node),
  }));
  return { kind: 'heads', nodes, edges: new Numbering<Edge>((edge) => JSON.stringify(edge)).numberAll(edges).values };
}

/** The symbols and how rules lead from one to another. In a Boolean Program, a call leads past its return point. */
function flowGraph(model: Model): Graph {
  const { rules, start } = model.system;
  const isProgram = model.isProgram;
  const afterReturn = new Map<number, number>();
  for (let rule = 0; isProgram && rule < rules.count; rule++)
    if (model.isHidden(rules.control[rule], rules.symbol[rule]))
      afterReturn.set(rules.symbol[rule], rules.nextSymbol[rule]);
  const symbols = new Numbering<number>().numberAll([start.symbol]);
  const edges = new Numbering<Edge>((edge) => JSON.stringify(edge));
  const tests = new Map(
    model.outline?.tests().map((test) => [test.symbol, { ...test, ways: test.outcomes.map(String) }]),
  );
  for (let rule = 0; rule < rules.count; rule++) {
    if (afterReturn.has(rules.symbol[rule])) continue;
    const [from, next, saved] = [symbols.numberOf(rules.symbol[rule]), rules.nextSymbol[rule], rules.savedSymbol[rule]];
    const label = tests.get(rules.symbol[rule])?.ways.shift() ?? model.describeRule(rule).label;
    if (next !== NONE)
      edges.numberOf({ from, to: symbols.numberOf(next), label, kind: saved === NONE ? undefined : 'call' });
    if (saved !== NONE)
      edges.numberOf({ from, to: symbols.numberOf(afterReturn.get(saved) ?? saved), kind: 'summary' });
  }
  const nodes = symbols.values.map((symbol): Node => {
    const { name, line, statement, procedure } = model.describeSymbol(symbol);
    // A test may be of one operand of the statement's condition, and its ways are the outcomes of that.
    const text = tests.get(symbol)?.text ?? statement;
    return { label: isProgram ? `${line}: ${text}` : name, initial: symbol === start.symbol, group: procedure };
  });
  return { kind: 'flow', nodes, edges: edges.values };
}
