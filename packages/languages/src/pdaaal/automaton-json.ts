import { cached, NONE, Numbering } from '@moped/system';
import type { ConfigurationAutomaton } from './automaton.js';
import { QUOTE } from './characters.js';
import type { JsonReader } from './json-reader.js';
import { NATURAL, SYMBOL, type Vocabulary } from './vocabulary.js';

/** Reads `{"accepting": […], "edges": […]}`. */
export function readAutomaton(json: JsonReader, vocabulary: Vocabulary): ConfigurationAutomaton {
  const { isIndexed } = vocabulary;
  const { controls } = vocabulary.draft;
  const others = new Numbering<string>();
  const accepting = new Set<number>();
  const edges = new Map<number, { symbol: number; to: number }[]>();

  function readState(): number {
    const isName = !isIndexed && json.peek() === QUOTE;
    const name = isName
      ? json.string('a name')
      : json.scalar(isIndexed ? "a state's index" : "a state's name or number", NATURAL);
    const control = isName || isIndexed ? controls.find(name) : undefined;
    return control ?? controls.count + others.numberOf(`${isName} ${name}`);
  }

  function readSymbol(): number {
    const name = json.string(SYMBOL);
    return name === '' ? NONE : vocabulary.symbol(name, () => json.locate(json.last));
  }

  function readEdge(): void {
    const parts: number[] = [];
    const opening = json.array('an edge, [from, symbol, to]', (index) =>
      parts.push(index === 1 ? readSymbol() : readState()),
    );
    if (parts.length !== 3) json.fail('an edge has exactly three parts', opening, '[from, symbol, to]');
    cached(edges, parts[0], () => []).push({ symbol: parts[1], to: parts[2] });
  }

  const readers = {
    accepting: () => json.array('an array of states', () => accepting.add(readState())),
    edges: () => json.array('an array of edges', readEdge),
    // Every state of the system is initial, whatever this lists.
    initial: () =>
      json.array('an array of states', () => {
        if (readState() >= controls.count) json.fail('an initial state must be a state of the system', json.last);
      }),
  };
  const opening = json.record('an automaton, {"accepting": […], "edges": […]}', readers, ['accepting', 'edges']);
  return { controlCount: controls.count, accepting, edges, location: json.locate(opening) };
}
