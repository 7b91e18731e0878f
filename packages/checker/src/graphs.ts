import { BOTTOM, findRun, isContext, isControl, type Saturated, type Saturation } from '@moped/pushdown';
import { constant, type Head, type Layer, type Model, NONE, Numbering, tick } from '@moped/system';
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

/** A name, with what the transformations have added to it. */
function tagged(name: string, tags: readonly number[]): string {
  tick();
  return tags.some((tag) => tag !== 0) ? `${name}/${tags.join('/')}` : name;
}

export function controlLabel(layer: Layer, control: number): string {
  return tagged(layer.model.controlName(layer.modelControl(control)), layer.tags({ control, symbol: NONE }).control);
}

export function symbolLabel(layer: Layer, symbol: number): string {
  const own = layer.modelSymbol(symbol);
  if (own === NONE) return 'ε';
  const { name, procedure } = layer.model.describeSymbol(own);
  const isReturn = procedure !== undefined && !layer.model.occurs(own, 'top');
  return tagged(isReturn ? `${name}↩` : name, layer.tags({ control: NONE, symbol }).symbol);
}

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
  for (let rule = 0; rule < rules.count; rule++) {
    if (afterReturn.has(rules.symbol[rule])) continue;
    const [from, next, saved] = [symbols.numberOf(rules.symbol[rule]), rules.nextSymbol[rule], rules.savedSymbol[rule]];
    const { label } = model.describeRule(rule);
    if (next !== NONE)
      edges.numberOf({ from, to: symbols.numberOf(next), label, kind: saved === NONE ? undefined : 'call' });
    if (saved !== NONE)
      edges.numberOf({ from, to: symbols.numberOf(afterReturn.get(saved) ?? saved), kind: 'summary' });
  }
  const nodes = symbols.values.map((symbol): Node => {
    const { name, line, statement, procedure } = model.describeSymbol(symbol);
    return { label: isProgram ? `${line}: ${statement}` : name, initial: symbol === start.symbol, group: procedure };
  });
  return { kind: 'flow', nodes, edges: edges.values };
}
