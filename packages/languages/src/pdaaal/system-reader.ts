import { grown, limitExceeded, NONE, pollNow } from '@moped/system';
import type { Draft } from '../pds/lowering/draft.js';
import type { BytePosition } from '../text/byte-window.js';
import { NameTable } from '../text/name-table.js';
import { POP, PUSH, RULE_KEYS, STAR, SWAP, TO, WEIGHT } from './characters.js';
import { ARRAY, type JsonReader, KEY, OBJECT } from './json-reader.js';
import { PlainRuleScanner } from './plain-rules.js';
import { NATURAL, SYMBOL, type Vocabulary } from './vocabulary.js';

const INTEGER = /^-?\d{1,100}$/;
const RULE = 'a rule, such as {"to": …, "pop": ""}';
/** Stands for the symbol that was on top. */
const TOP = -2;
const MAX_UNLISTED_STATES = 1_000_000;
/** Higher indices are looked up by name. */
const MAX_TABLED_INDEX = 1 << 24;

/** A rule for any top symbol. `upper` and `lower` replace the top, and each is a symbol, TOP or NONE. */
type WildcardRule = readonly [control: number, to: number, upper: number, lower: number, origin: number];

/** Reads `{"states": …}` into a draft's rule table. */
export class SystemReader {
  /** False once the meta-data has said that weights are unsigned. */
  allowsNegativeWeights = true;
  hasNegativeWeights = false;
  private readonly draft: Draft;
  private readonly plain: PlainRuleScanner;
  private readonly keys = new NameTable();
  /** They wait until the automata have named their symbols too. */
  private readonly wildcards: WildcardRule[] = [];
  /** The states that rules lead to and that are not listed yet. */
  private readonly awaited = new Map<number, BytePosition>();
  /** By index, its control plus 1, or 0. */
  private indexed = new Int32Array(64);

  constructor(
    private readonly json: JsonReader,
    private readonly vocabulary: Vocabulary,
  ) {
    this.draft = vocabulary.draft;
    this.plain = new PlainRuleScanner(this.draft.controls, this.draft.symbols);
    for (const key of RULE_KEYS) this.keys.intern(key);
  }

  read(): void {
    const { json } = this;
    json.record('a system, {"states": …}', { states: () => this.readStates() }, ['states'], () => json.skipValue());
  }

  /** Call it once every symbol is known. */
  expandWildcards(): void {
    const symbolCount = this.draft.symbols.count;
    for (const [control, to, upper, lower, origin] of this.wildcards) {
      pollNow();
      for (let symbol = 0; symbol < symbolCount; symbol++) this.addRule(control, symbol, to, upper, lower, origin);
    }
  }

  private readStates(): void {
    const { json, vocabulary } = this;
    const { controls } = this.draft;
    let listed = 0;
    vocabulary.isIndexed = json.peek() === ARRAY;
    if (vocabulary.isIndexed) json.array('states', () => this.readState(this.controlAt(listed++)));
    else json.object('an object or an array of states', (name) => this.readState(controls.intern(name)));
    for (const [control, place] of this.awaited) vocabulary.warnOfUnlisted(control, () => json.locate(place));
    if (vocabulary.isIndexed) this.fillIndices(listed);
  }

  /** As in PDAAAL, every index below one that a rule names is a state of the system, in the automata too. */
  private fillIndices(listed: number): void {
    let next = listed;
    for (const [control, place] of this.awaited) {
      const index = Number(this.draft.controls.nameOf(control));
      if (index - listed >= MAX_UNLISTED_STATES)
        throw limitExceeded(
          `this index leaves more than ${MAX_UNLISTED_STATES} states unlisted`,
          this.json.locate(place),
        );
      for (; next < index; next++) this.controlAt(next);
    }
  }

  private controlAt(index: number): number {
    const { controls } = this.draft;
    if (index >= MAX_TABLED_INDEX) return controls.intern(`${index}`);
    if (index >= this.indexed.length) this.indexed = grown(this.indexed, index + 1);
    this.plain.indexed = this.indexed;
    this.indexed[index] ||= controls.intern(`${index}`) + 1;
    return this.indexed[index] - 1;
  }

  private readState(control: number): void {
    const { json } = this;
    this.awaited.delete(control);
    json.open(OBJECT, "an object of the state's rules by top symbol");
    for (let more = json.hasFirst(OBJECT); more; more = json.hasNext(OBJECT)) {
      this.takePlainEntries(control);
      json.scanString(KEY);
      const symbol = json.isCharacter(STAR) ? NONE : json.intern(this.draft.symbols);
      json.colon();
      if (json.peek() === ARRAY) this.readRules(control, symbol);
      else this.readRule(control, symbol);
    }
  }

  private takePlainEntries(control: number): void {
    const { json, plain } = this;
    let { at } = json;
    plain.use(json.bytes);
    for (let end = plain.entry(at); end >= 0; end = plain.entry(at)) {
      this.addPlainRule(control, plain.symbol);
      at = end;
    }
    if (at > json.at) json.skipTo(at);
  }

  private takesPlainRule(control: number, symbol: number): boolean {
    const { json, plain } = this;
    json.peek();
    plain.use(json.bytes);
    const end = plain.rule(json.at);
    if (end < 0) return false;
    this.addPlainRule(control, symbol);
    json.skipTo(end);
    return true;
  }

  private addPlainRule(control: number, symbol: number): void {
    const { to, operand, operation, weight } = this.plain;
    const origin = this.draft.annotations.addUnlabelled(this.json.line, weight);
    this.addRule(control, symbol, to, operand, operation === PUSH ? TOP : NONE, origin);
  }

  private readRules(control: number, symbol: number): void {
    const { json } = this;
    json.open(ARRAY, 'rules');
    for (let more = json.hasFirst(ARRAY); more; more = json.hasNext(ARRAY)) this.readRule(control, symbol);
  }

  /** `symbol` is NONE for any. */
  private readRule(control: number, symbol: number): void {
    const { json } = this;
    if (symbol !== NONE && this.takesPlainRule(control, symbol)) return;
    json.open(OBJECT, RULE);
    const opening = json.last;
    let to = NONE;
    let operation = NONE;
    let upper = NONE;
    let weight: number | bigint = 1;
    let seen = 0;
    for (let more = json.hasFirst(OBJECT); more; more = json.hasNext(OBJECT)) {
      json.scanString(KEY);
      const key = json.intern(this.keys);
      if (key > PUSH || seen & (1 << key) || (key >= POP && operation !== NONE)) this.refuseKey(key, seen, operation);
      seen |= 1 << key;
      json.colon();
      if (key === TO) to = this.readTarget();
      else if (key === WEIGHT) weight = this.readWeight();
      else {
        operation = key;
        upper = this.readOperand(key, symbol);
      }
    }
    if (to === NONE) json.fail('"to" is missing', opening, `expected ${RULE}`);
    if (operation === NONE) json.fail('this rule does nothing to the stack', opening, 'add "pop", "swap" or "push"');
    const lower = operation === PUSH ? TOP : NONE;
    const origin = this.draft.annotations.addUnlabelled(opening.line, weight);
    if (symbol === NONE) this.wildcards.push([control, to, upper, lower, origin]);
    else this.addRule(control, symbol, to, upper, lower, origin);
  }

  private refuseKey(key: number, seen: number, operation: number): never {
    const { json } = this;
    if (key > PUSH) json.refuseKey(json.text, json.last, RULE_KEYS, RULE);
    if (seen & (1 << key)) json.fail(`"${json.text}" is given twice`, json.last);
    const hint = 'a rule has one of "pop", "swap" and "push"';
    return json.fail(`this rule already has "${RULE_KEYS[operation]}"`, json.last, hint);
  }

  private readTarget(): number {
    const { json } = this;
    const { controls } = this.draft;
    const known = controls.count;
    let to: number;
    if (this.vocabulary.isIndexed) {
      const index = json.shortNatural();
      to = index < 0 ? controls.intern(json.scalar("a state's index", NATURAL)) : this.controlAt(index);
    } else {
      json.scanString("a state's name");
      to = json.intern(controls);
    }
    if (to === known) this.awaited.set(to, json.last);
    return to;
  }

  private readWeight(): number | bigint {
    const { json } = this;
    const short = json.shortNatural();
    if (short >= 0) return short;
    if (json.peek() === ARRAY)
      json.fail(
        'vectors of weights are not supported',
        json.array('a weight', () => json.skipValue()),
        'give each rule one integer',
      );
    const text = json.scalar('an integer as the weight', /^-?\d/);
    if (!INTEGER.test(text))
      json.fail(
        `expected an integer as the weight, found '${text}'`,
        json.last,
        Number.isSafeInteger(Number(text))
          ? `write '${Number(text)}': PDAAAL refuses a fraction or an exponent too`
          : 'scale all weights to whole numbers',
      );
    const weight = BigInt(text);
    if (weight < 0n && !this.allowsNegativeWeights)
      json.fail(
        `expected a non-negative integer as the weight, found '${weight}'`,
        json.last,
        'negative weights need "weight-type": "int"',
      );
    this.hasNegativeWeights ||= weight < 0n;
    return weight;
  }

  /** The new top symbol. */
  private readOperand(operation: number, symbol: number): number {
    const { json } = this;
    json.scanString(operation === POP ? 'an empty string' : SYMBOL);
    if (operation === POP) return NONE;
    if (!json.isCharacter(STAR)) return json.intern(this.draft.symbols);
    return operation === SWAP && symbol === NONE ? TOP : this.vocabulary.literalStar(() => json.locate(json.last));
  }

  private addRule(control: number, symbol: number, to: number, upper: number, lower: number, origin: number): void {
    this.draft.makeRoom();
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
}
