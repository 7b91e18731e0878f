import type { FormulaAutomaton, FormulaEdge, Graph, SampleWord } from '@moped/checker';
import { renderDot } from './formats/dot.js';
import { LOOP, START } from './text/markers.js';
import { printable } from './text/printable.js';

export type BuchiFormat = 'hoa' | 'never' | 'dot';

/** The first two formats can be read back as an automaton query. */
export function renderBuchi(automaton: FormulaAutomaton, format: BuchiFormat): Iterable<string> {
  return { hoa: renderHoa, never: renderNeverClaim, dot: renderBuchiDot }[format](automaton);
}

/** One letter a line, as the set of propositions that hold. */
export function* renderWord({ stem, loop }: SampleWord): Iterable<string> {
  const line = (letter: readonly string[]) => `{${printable(letter.join(', '))}}\n`;
  yield START;
  yield* stem.map(line);
  yield LOOP;
  yield* loop.map(line);
}

function* renderHoa({ formula, propositions, states, weak }: FormulaAutomaton): Iterable<string> {
  const quoted = (text: string) => `"${text.replace(/["\\]/g, '\\$&')}"`;
  yield `HOA: v1\nname: ${quoted(printable(formula))}\nStates: ${states.length}\nStart: 0\n`;
  yield `AP: ${[propositions.length, ...propositions.map((name) => quoted(hoaName(name)))].join(' ')}\n`;
  yield 'acc-name: Buchi\nAcceptance: 1 Inf(0)\n';
  yield `properties: trans-labels explicit-labels state-acc${weak ? ' weak' : ''}\n--BODY--\n`;
  const indices = propositions.map((_, index) => String(index));
  for (const [state, { accepting, edges }] of states.entries()) {
    yield `State: ${state}${accepting ? ' {0}' : ''}\n`;
    for (const edge of edges) yield `[${guardOf(edge, indices, { and: '&', or: ' | ', true: 't' })}] ${edge.to}\n`;
  }
  yield '--END--\n';
}

/** A string is a name as it stands, so the formula's quotes go, unless they keep it from meaning more. */
function hoaName(proposition: string): string {
  return proposition.replace(/^"(?!stack\s*\()([^"{:]*)"$/, '$1');
}

const PROMELA = { and: ' && ', or: ' || ', true: '1' };

/** In the `if`/`goto` form, which both Spin and Moped 1.0.15 read. */
function* renderNeverClaim({ formula, propositions, states }: FormulaAutomaton): Iterable<string> {
  const names = propositions.map(claimName);
  const labels = states.map(
    ({ accepting }, state) => `${accepting ? 'accept' : 'T0'}_${state === 0 ? 'init' : `S${state}`}`,
  );
  yield `never { /* ${printable(formula).replaceAll('*/', '* /')} */\n`;
  for (const [state, { edges }] of states.entries()) {
    yield `${labels[state]}:\n\tif\n`;
    for (const edge of edges) yield `\t:: (${guardOf(edge, names, PROMELA)}) -> goto ${labels[edge.to]}\n`;
    if (edges.length === 0) yield `\t:: (!1) -> goto ${labels[state]}\n`;
    yield '\tfi;\n';
  }
  yield '}\n';
}

/** In a claim, `F` is no operator and needs no quotes, but `0` and `1` are constants. */
function claimName(proposition: string): string {
  return proposition.replace(/^"(?!(?:true|false)")(\w+)"$/, '$1').replace(/^[01]$/, '"$&"');
}

function renderBuchiDot(automaton: FormulaAutomaton): Iterable<string> {
  return renderDot(buchiGraph(automaton), automaton.formula);
}

export function buchiGraph({ propositions, states }: FormulaAutomaton): Graph {
  const operators = { ...PROMELA, true: 'true' };
  const nodes = states.map(({ accepting }, state) => ({ label: String(state), initial: state === 0, accepting }));
  const edges = states.flatMap((state, from) =>
    state.edges.map((edge) => ({ from, to: edge.to, label: guardOf(edge, propositions, operators) })),
  );
  return { kind: 'automaton', nodes, edges };
}

function guardOf({ guard }: FormulaEdge, names: readonly string[], operators: typeof PROMELA): string {
  const cubes = guard.map((cube) => {
    const text = cube.map(({ atom, positive }) => (positive ? '' : '!') + names[atom]).join(operators.and);
    return cube.length > 1 && guard.length > 1 ? `(${text})` : text || operators.true;
  });
  return cubes.join(operators.or);
}
