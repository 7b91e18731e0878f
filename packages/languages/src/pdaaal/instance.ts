import { cached, limitExceeded, type Model, NONE, Numbering, type SourceText, type Span } from '@moped/system';
import type { LoweringContext } from '../context.js';
import { Declarations } from '../pds/lowering/declarations.js';
import { Draft, KEPT_TEXT_BYTES } from '../pds/lowering/draft.js';
import { suggest } from '../text/suggestions.js';
import { AcceptedSet, type ConfigurationAutomaton, startFrom } from './automaton.js';
import { JsonReader } from './json-reader.js';

const SHAPE = '{"instance": [meta, system, initial automaton, final automaton]}';
const NATURAL = /^\d{1,100}$/;
const WILDCARD = '*';
/** Stands for the symbol that was on top. */
const TOP = -2;
const MAX_UNLISTED_STATES = 1_000_000;
const MAX_UNUSED_SYMBOLS_NAMED = 10;

/** What a rule does, whatever its head. */
interface Move {
  readonly to: number;
  /** What replaces the top symbol, top first. Each is a symbol, TOP or NONE. */
  readonly upper: number;
  readonly lower: number;
  readonly origin: number;
}

/** A reachability problem in the JSON format of PDAAAL. */
export function lowerInstance(source: SourceText, context: LoweringContext): Model {
  return new InstanceReader(source, context).read();
}

class InstanceReader {
  private readonly json: JsonReader;
  private readonly draft: Draft;
  private readonly automata: ConfigurationAutomaton[] = [];
  /** Rules for any top symbol wait until the automata have named theirs too. */
  private readonly wildcards: { control: number; move: Move }[] = [];
  private isIndexed = false;
  private readonly listed = new Set<number>();
  /** The states that rules lead to and that are not listed yet. */
  private readonly awaited = new Map<number, Span>();
  /** The symbols that no rule mentions, each where an automaton first reads it. */
  private readonly unused = new Map<string, Span>();

  constructor(
    private readonly source: SourceText,
    private readonly context: LoweringContext,
  ) {
    this.draft = new Draft(new Declarations(), context.poll);
    this.json = new JsonReader(source, context.diagnostics, context.poll);
  }

  read(): Model {
    const { draft, json, source } = this;
    this.record(`a PDAAAL instance, ${SHAPE}`, { instance: () => this.readParts() }, ['instance']);
    json.expectEnd();
    this.warnOfUnusedSymbols();
    const symbolCount = draft.symbols.count;
    for (const { control, move } of this.wildcards) {
      this.context.poll();
      for (let symbol = 0; symbol < symbolCount; symbol++) this.addRule(control, symbol, move);
    }
    const [initial, final] = this.automata;
    startFrom(draft, initial);
    const target = new AcceptedSet(final, symbolCount);
    const text = source.text.length <= KEPT_TEXT_BYTES ? source.text : undefined;
    return draft.finish({ name: source.name, text, target });
  }

  private readParts(): void {
    const { json } = this;
    const opening = json.array('an array of four parts', (index) => {
      // The system itself shows how its states are named, and whether it has weights.
      if (index === 0) json.object('an object of meta-data', () => json.skipValue());
      else if (index === 1)
        this.record('a system, {"states": …}', { states: () => this.readStates() }, ['states'], () => json.skipValue());
      else this.automata.push(this.readAutomaton());
    });
    if (this.automata.length !== 2) json.fail('an instance has exactly four parts', opening, SHAPE);
  }

  private readStates(): void {
    const { json } = this;
    const { controls } = this.draft;
    this.isIndexed = json.peek() === '[';
    if (this.isIndexed) json.array('states', (index) => this.readState(controls.intern(`${index}`)));
    else json.object('an object or an array of states', (name) => this.readState(controls.intern(name)));
    for (const [control, span] of this.awaited) {
      const [name, location] = [controls.nameOf(control), json.locate(span)];
      this.context.diagnostics.warning(
        `the state '${name}' is not listed`,
        location,
        'list a state without rules as {}',
      );
    }
    if (this.isIndexed) this.fillIndices();
  }

  /** As in PDAAAL, every index below one that a rule names is a state of the system, in the automata too. */
  private fillIndices(): void {
    const { controls } = this.draft;
    let next = this.listed.size;
    for (const [control, span] of this.awaited) {
      const index = Number(controls.nameOf(control));
      if (index - this.listed.size >= MAX_UNLISTED_STATES)
        throw limitExceeded(
          `this index leaves more than ${MAX_UNLISTED_STATES} states unlisted`,
          this.json.locate(span),
        );
      for (; next < index; next++) controls.intern(`${next}`);
    }
  }

  private readState(control: number): void {
    const { json } = this;
    this.listed.add(control);
    this.awaited.delete(control);
    json.object("an object of the state's rules by top symbol", (label) => {
      const symbol = label === WILDCARD ? NONE : this.draft.symbols.intern(label);
      const readRule = () => {
        const move = this.readMove(symbol === NONE);
        if (symbol === NONE) this.wildcards.push({ control, move });
        else this.addRule(control, symbol, move);
      };
      if (json.peek() === '[') json.array('rules', readRule);
      else readRule();
    });
  }

  private readMove(isForAnySymbol: boolean): Move {
    const { json, draft } = this;
    let [to, operation, upper, weight] = [NONE, '', NONE, 1n];
    const readOperation = (key: string) => {
      if (operation)
        json.fail(`this rule already has "${operation}"`, json.last, 'a rule has one of "pop", "swap" and "push"');
      operation = key;
      const label = json.string(key === 'pop' ? 'an empty string' : 'a stack symbol in double quotes');
      if (key === 'swap' && isForAnySymbol && label === WILDCARD) upper = TOP;
      else if (key !== 'pop') upper = this.literalSymbol(label);
    };
    const readers = {
      to: () => {
        to = draft.controls.intern(
          this.isIndexed ? json.scalar("a state's index", NATURAL) : json.string("a state's name"),
        );
        if (!this.listed.has(to)) this.awaited.set(to, json.last);
      },
      weight: () => {
        weight = BigInt(json.scalar('a non-negative integer as the weight', NATURAL));
      },
      pop: readOperation,
      swap: readOperation,
      push: readOperation,
    };
    const opening = this.record('a rule, such as {"to": …, "pop": ""}', readers, ['to']);
    if (!operation) json.fail('this rule does nothing to the stack', opening, 'add "pop", "swap" or "push"');
    return {
      to,
      upper,
      lower: operation === 'push' ? TOP : NONE,
      origin: draft.annotations.add(this.source.lineOf(opening.start), weight, undefined),
    };
  }

  private addRule(control: number, symbol: number, { to, upper, lower, origin }: Move): void {
    this.draft.rules.add(
      control,
      symbol,
      to,
      upper === TOP ? symbol : upper,
      lower === TOP ? symbol : lower,
      0,
      origin,
    );
  }

  /** The symbol just read, in a place where there are no wildcards. */
  private literalSymbol(label: string): number {
    const { json } = this;
    if (label === WILDCARD && this.draft.symbols.find(label) === undefined) {
      const hint = `it means any symbol only as a state's key, and in "*": {"swap": "*"}, which keeps the top`;
      this.context.diagnostics.warning('here "*" is a symbol like any other', json.locate(json.last), hint);
    }
    return this.draft.symbols.intern(label);
  }

  private warnOfUnusedSymbols(): void {
    const { unused, json } = this;
    if (unused.size === 0) return;
    const used = [...this.draft.symbols.names()].filter((name) => !unused.has(name));
    for (const [name, span] of [...unused].slice(0, MAX_UNUSED_SYMBOLS_NAMED))
      this.context.diagnostics.warning(`no rule mentions the symbol '${name}'`, json.locate(span), suggest(name, used));
  }

  private readAutomaton(): ConfigurationAutomaton {
    const { json } = this;
    const { controls, symbols } = this.draft;
    const others = new Numbering<string>();
    const readState = () => {
      const isName = !this.isIndexed && json.peek() === '"';
      const name = isName
        ? json.string('a name')
        : json.scalar(this.isIndexed ? "a state's index" : "a state's name or number", NATURAL);
      const control = isName || this.isIndexed ? controls.find(name) : undefined;
      return control ?? controls.count + others.numberOf(`${isName} ${name}`);
    };
    const accepting = new Set<number>();
    const edges = new Map<number, { symbol: number; to: number }[]>();
    const readSymbol = () => {
      const label = json.string('a stack symbol in double quotes');
      if (label === '') return NONE;
      const known = symbols.count;
      const symbol = this.literalSymbol(label);
      if (symbol === known && label !== WILDCARD) this.unused.set(label, json.last);
      return symbol;
    };
    const readEdge = () => {
      const parts: number[] = [];
      const opening = json.array('an edge, [from, symbol, to]', (index) =>
        parts.push(index === 1 ? readSymbol() : readState()),
      );
      if (parts.length !== 3) json.fail('an edge has exactly three parts', opening, '[from, symbol, to]');
      cached(edges, parts[0], () => []).push({ symbol: parts[1], to: parts[2] });
    };
    const readers = {
      accepting: () => json.array('an array of states', () => accepting.add(readState())),
      edges: () => json.array('an array of edges', readEdge),
      // Every state of the system is initial, whatever this lists.
      initial: () =>
        json.array('an array of states', () => {
          if (readState() >= controls.count) json.fail('an initial state must be a state of the system', json.last);
        }),
    };
    const opening = this.record('an automaton, {"accepting": […], "edges": […]}', readers, ['accepting', 'edges']);
    return { controlCount: controls.count, accepting, edges, location: json.locate(opening) };
  }

  /** An object with known keys, each once at most. */
  private record(
    what: string,
    readers: Record<string, (key: string) => unknown>,
    required: readonly string[],
    other?: () => void,
  ): Span {
    const { json } = this;
    const seen: string[] = [];
    const opening = json.object(what, (key) => {
      if (!Object.hasOwn(readers, key)) {
        if (other) return other();
        json.fail(
          `unknown key ${JSON.stringify(key)}`,
          json.last,
          suggest(key, Object.keys(readers)) ?? `expected ${what}`,
        );
      }
      if (seen.includes(key)) json.fail(`"${key}" is given twice`, json.last);
      seen.push(key);
      readers[key](key);
    });
    for (const key of required) if (!seen.includes(key)) json.fail(`"${key}" is missing`, opening, `expected ${what}`);
    return opening;
  }
}
