import type { Model } from '@moped/system';
import type { LoweringContext } from '../context.js';
import { Declarations } from '../pds/lowering/declarations.js';
import { Draft } from '../pds/lowering/draft.js';
import { type BytePosition, ByteWindow } from '../text/byte-window.js';
import { emptyFile } from '../text/decode.js';
import { AcceptedSet, type ConfigurationAutomaton, startFrom } from './automaton.js';
import { type AutomatonFile, readAutomatonFile } from './automaton-file.js';
import { readAutomaton } from './automaton-json.js';
import { QUOTE } from './characters.js';
import { JsonReader } from './json-reader.js';
import { END } from './json-scanner.js';
import { SystemReader } from './system-reader.js';
import { Vocabulary } from './vocabulary.js';

const SHAPE = '{"instance": [meta, system, initial automaton, final automaton]}';
const FILE = `a PDAAAL instance, ${SHAPE}, or a system, {"pda": …}`;

/** The automata of a system that comes without its own. */
export interface AutomatonFiles {
  readonly initial?: AutomatonFile;
  readonly final?: AutomatonFile;
}

/** A reachability problem in the formats of PDAAAL, read in one pass over what `textChunks` gives. */
export function lowerInstance(
  chunks: Iterable<Uint8Array>,
  name: string,
  files: AutomatonFiles,
  context: LoweringContext,
): Model {
  const window = new ByteWindow(chunks, name);
  const json = new JsonReader(window, context.diagnostics);
  if (json.peek() === END) throw emptyFile(name);
  const draft = new Draft(new Declarations());
  const vocabulary = new Vocabulary(draft, context.diagnostics);
  const system = new SystemReader(json, vocabulary);
  const { opening, automata } = readFile(json, system, vocabulary);
  if (automata.length > 0 && (files.initial || files.final))
    json.fail('an instance has its own automata', opening, '--initial and --final go with a system, {"pda": …}');
  if (automata.length === 0 && !files.initial)
    json.fail('this system has no initial configurations', opening, 'name their automaton with --initial');
  for (const file of [files.initial, files.final])
    if (file) automata.push(readAutomatonFile(file, vocabulary, context));

  vocabulary.warnOfUnusedSymbols();
  system.expandWildcards();
  const [initial, final] = automata;
  const target = final && new AcceptedSet(final, draft.symbols.count);
  startFrom(draft, initial);
  return draft.finish({ name, text: window.text, target, hasNegativeWeights: system.hasNegativeWeights });
}

/** An instance has two automata, and a system has none. */
function readFile(json: JsonReader, system: SystemReader, vocabulary: Vocabulary) {
  const automata: ConfigurationAutomaton[] = [];
  let hasSystem = false;
  let unknown: [key: string, place: BytePosition] | undefined;

  function readSystem(): void {
    if (hasSystem) json.fail('this file already has a system', json.last);
    hasSystem = true;
    system.read();
  }

  /** The system itself shows how its states are named, and whether it has weights. */
  function readMetaData(key: string): void {
    if (key !== 'weight-type' || json.peek() !== QUOTE) json.skipValue();
    else system.allowsNegativeWeights = json.string('a type') !== 'uint';
  }

  function readInstance(): void {
    const opening = json.array('an array of four parts', (index) => {
      if (index === 0) json.object('an object of meta-data', readMetaData);
      else if (index === 1) readSystem();
      else automata.push(readAutomaton(json, vocabulary));
    });
    if (automata.length !== 2) json.fail('an instance has exactly four parts', opening, SHAPE);
  }

  const opening = json.record(FILE, { instance: readInstance, pda: readSystem }, [], (key, place) => {
    unknown ??= [key, place];
    json.skipValue();
  });
  json.expectEnd();
  // PDAAAL allows other keys beside "pda" only.
  if (unknown && (!hasSystem || automata.length > 0)) json.refuseKey(...unknown, ['instance', 'pda'], FILE);
  if (!hasSystem) json.fail('"instance" is missing', opening, `expected ${FILE}`);
  return { opening, automata };
}
