import { cached, type Diagnostics, type FrameName, frameNames, patternAutomaton, type SourceText } from '@moped/system';
import type { LoweringContext } from '../context.js';
import { ByteWindow } from '../text/byte-window.js';
import { type Content, decodeBytes, peekChunks, textChunks } from '../text/decode.js';
import { SourceDecoder } from '../text/source-decoder.js';
import { suggest } from '../text/suggestions.js';
import type { ConfigurationAutomaton } from './automaton.js';
import { readAutomaton } from './automaton-json.js';
import { ExpressionParser } from './expression-grammar.js';
import { JsonReader } from './json-reader.js';
import type { Vocabulary } from './vocabulary.js';

export interface AutomatonFile {
  readonly content: Content;
  readonly name?: string;
}

const SAMPLE_BYTES = 1 << 16;
const COMMENTS = /(#[^\r\n]*)|"[^"\r\n]*"/g;

let parser: ExpressionParser | undefined;

/** A file with `{"P-automaton": …}`, or with a regular expression. */
export function readAutomatonFile(
  { content, name = 'automaton' }: AutomatonFile,
  vocabulary: Vocabulary,
  { diagnostics }: LoweringContext,
): ConfigurationAutomaton {
  const { sample, chunks } = peekChunks(textChunks(content, name), SAMPLE_BYTES);
  if (!/^\s*\{/.test(decodeBytes(sample)))
    return automatonOfExpression(new SourceDecoder(name, diagnostics, COMMENTS).read(chunks), vocabulary, diagnostics);
  const json = new JsonReader(new ByteWindow(chunks, name), diagnostics);
  const automata: ConfigurationAutomaton[] = [];
  const readers = { 'P-automaton': () => automata.push(readAutomaton(json, vocabulary)) };
  json.record('an automaton, {"P-automaton": …}', readers, ['P-automaton']);
  json.expectEnd();
  return automata[0];
}

function automatonOfExpression(
  source: SourceText,
  vocabulary: Vocabulary,
  diagnostics: Diagnostics,
): ConfigurationAutomaton {
  const { controls, symbols } = vocabulary.draft;
  const accepting = new Set<number>();
  const edges = new Map<number, { symbol: number; to: number }[]>();
  const symbolOf = ({ name, location }: FrameName) => vocabulary.symbol(name, () => location);

  function controlsOf({ name, location }: FrameName): number[] {
    const control = controls.find(vocabulary.isIndexed ? name.replace(/^0+(?=\d)/, '') : name);
    if (control !== undefined) return [control];
    return diagnostics.fail(`the system has no state '${name}'`, location, suggest(name, controls.names()));
  }

  parser ??= new ExpressionParser();
  let stateCount = controls.count;
  for (const { states, stack } of parser.read(source, diagnostics) ?? []) {
    frameNames(stack).forEach(symbolOf);
    const { positions, first, last, follow, matchesEmpty } = patternAutomaton(stack, (name) => [symbolOf(name)]);
    // As in PDAAAL, `.` and `[^…]` range over the symbols that have been named so far.
    const classes = positions.map((position) =>
      position.negated ? [...symbols.named()].filter((symbol) => !position.symbols.has(symbol)) : position.symbols,
    );
    const link = (from: number, targets: readonly number[]) => {
      const leaving = cached(edges, from, () => []);
      for (const target of targets)
        for (const symbol of classes[target]) leaving.push({ symbol, to: stateCount + target });
    };
    for (const control of states.flatMap(controlsOf)) {
      link(control, first);
      if (matchesEmpty) accepting.add(control);
    }
    for (const [position, targets] of follow.entries()) link(stateCount + position, targets);
    for (const position of last) accepting.add(stateCount + position);
    stateCount += positions.length;
  }
  diagnostics.throwErrors();
  return { controlCount: controls.count, accepting, edges, location: source.locate({ start: 0, end: 1 }) };
}
