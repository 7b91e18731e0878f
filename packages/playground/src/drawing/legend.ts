import type { Graph } from '@moped/checker';
import { element, svg } from '../dom.js';
import { drawLine, drawNode } from './shapes.js';

/** Marks within names, each with its sample and its meaning. */
const NOTATIONS: readonly (readonly [RegExp, string, string])[] = [
  [/^called: /, 'called: f', 'the frames that wait below a call of f'],
  [/^bottom$/, 'bottom', 'the end of the stack'],
  [/^any stack$/, 'any stack', 'accepts whatever lies below'],
  [/^\.$/, '.', 'any stack symbol'],
  [/ε/, 'ε', 'no symbol: the procedure returns, or the stack is empty'],
  [/:\d+\.\d/, 'f:7.2', 'the second step on line 7'],
  [/↩/, '↩', 'where a call returns to'],
  [/#\d/, '#2', 'added by the checker, to build the first stack or to split a rule'],
  [/\/\d/, '/1', 'a state of an automaton that the question adds'],
  [/[\w↩]\*( |>|$)/, '*', 'this frame has passed an accepting state'],
  [/\+\d/, '+1', 'what a formula about calls and returns remembers'],
];

/** Says what each mark of the graph means. `extra` adds pairs of a sample and its meaning. */
export function legendOf(graph: Graph, extra: readonly (readonly [Node | string, string])[] = []): HTMLElement {
  const { kind, nodes, edges } = graph;
  const entries: (readonly [Node | string, string])[] = [];
  if (nodes.some(({ initial }) => initial)) entries.push([node({ initial: true }), 'start']);
  if (nodes.some(({ accepting }) => accepting)) entries.push([node({ accepting: true }), 'accepting']);
  if (kind === 'heads' && nodes.some(({ group }) => group)) entries.push([node({}, true), 'can repeat for ever']);
  if (kind !== 'automaton') entries.push([line(''), 'a step']);
  if (edges.some((edge) => edge.kind === 'call')) entries.push([line('call'), 'into a call']);
  if (edges.some((edge) => edge.kind === 'summary')) entries.push([line('summary'), 'over a call that returns']);
  const items = [...entries, ...extra].map(([sample, meaning]) =>
    element('li', '', typeof sample === 'string' ? element('code', '', sample) : sample, `: ${meaning}`),
  );
  return Object.assign(element('ul', 'legend muted', ...items), { ariaLabel: 'Legend', tabIndex: 0 });
}

/** For graphs whose names the checker has made: those of heads, and the automata of saturation. */
export function notationsIn({ nodes, edges }: Graph): [string, string][] {
  const names = [...nodes, ...edges].map(({ label = '' }) => label);
  return NOTATIONS.flatMap(([mark, sample, meaning]) =>
    names.some((name) => mark.test(name)) ? [[sample, meaning]] : [],
  );
}

const sample = (shape: SVGElement) => svg('svg', { width: 40, height: 18, 'aria-hidden': 'true' }, shape);

function node(marks: Omit<Graph['nodes'][number], 'label'>, repeats = false): SVGElement {
  return sample(drawNode({ x: 27, y: 9, width: 22, height: 16, text: '' }, { label: '', ...marks }, repeats));
}

function line(kind: string): SVGElement {
  return sample(
    drawLine(
      [4, 20, 38].map((x) => ({ x, y: 9 })),
      kind,
    ),
  );
}
