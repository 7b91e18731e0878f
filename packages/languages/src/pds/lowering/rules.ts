import {
  and,
  type Copy,
  cached,
  type Expression,
  equal,
  FALSE,
  type Head,
  NONE,
  pollNow,
  reference,
  type Span,
  TRUE,
  type Variable,
} from '@moped/system';
import type { PdsInitial, PdsRewriting, PdsRule } from '../grammar/tree.js';
import type { Keepable } from './actions.js';
import type { Declarations, Declared } from './declarations.js';
import { checkStateBits } from './declare.js';
import type { Draft } from './draft.js';
import { constantOf, lowerExpression } from './expressions.js';
import { type Binding, type Site, singleState, type Visibility } from './names.js';

export function addRule(draft: Draft, rule: PdsRule, site: Site): void {
  const { controls, symbols } = draft;
  const head = { control: controls.intern(rule.control.name), symbol: symbols.intern(rule.symbol.name) };
  const nextControl = controls.intern(rule.nextControl.name);
  const word = new WrittenWord(
    draft,
    rule.word.map(({ name }) => symbols.intern(name)),
  );
  const visibility: Visibility = {
    frameAt: (primes) => frameOf(draft, primes === 0 ? head.symbol : word.symbols[primes - 1]),
    bind: (declared, primes) => (primes === 0 ? { declared, copy: 'current' } : word.bind(declared, primes - 1)),
    globalPrimes: 1,
    stackTest: draft.checkpoints.testerAt([head]),
  };
  const relation = rule.condition ? lowerExpression(rule.condition, visibility, site) : TRUE;
  const origin = annotate(draft, rule, site);
  if (relation === FALSE) return;
  const action = draft.actions.intern(relation, keepable(draft.declarations, head.symbol, word.symbols));
  word.write(head, nextControl, action, origin, site, rule);
}

/** A stack that is not one symbol is built from a hidden one. */
export function setInitial(draft: Draft, initial: PdsInitial, site: Site): void {
  const control = draft.controls.intern(initial.control.name);
  const word = new WrittenWord(
    draft,
    initial.frames.map(({ symbol }) => draft.symbols.intern(symbol.name)),
  );
  const isDirect = word.symbols.length === 1;
  const ofGlobals = singleState(new Map(), () => 'the control location');
  const globals = initial.condition ? lowerExpression(initial.condition, ofGlobals, site) : TRUE;
  const locals = initial.frames.map(({ symbol, condition }, position) => {
    const visibility = singleState(draft.declarations.frameOf(word.symbols[position]).byName, () => `'${symbol.name}'`);
    const bind = isDirect ? visibility.bind : (local: Declared) => word.bind(local, position);
    return condition ? lowerExpression(condition, { ...visibility, bind }, site) : TRUE;
  });
  draft.start = { control, symbol: isDirect ? word.symbols[0] : draft.symbols.addUnnamed() };
  draft.initial = isDirect ? and([globals, ...locals]) : globals;
  if (!isDirect) word.write(draft.start, control, draft.actions.intern(and(locals), new Map()), NONE, site, initial);
}

/** Records the line, weight and label, and returns them as an origin. */
export function annotate(draft: Draft, rule: PdsRule | PdsRewriting, site: Site): number {
  const weight = (rule.weight && constantOf(rule.weight, site)) ?? 1n;
  if (rule.weight && weight < 0n)
    site.diagnostics.error('a weight cannot be negative', site.source.locate(rule.weight));
  return draft.annotations.add(site.source.lineOf(rule.start), weight, rule.label);
}

export function frameOf(
  { declarations, symbols }: Draft,
  symbol: number | undefined,
): ReturnType<Visibility['frameAt']> {
  if (symbol === undefined) return undefined;
  return { locals: declarations.frameOf(symbol).byName, owner: () => `'${symbols.nameOf(symbol)}'` };
}

/** The globals, and the locals that `symbol` shares with the lowest symbol that replaces it. */
export function keepable(declarations: Declarations, symbol: number, word: readonly number[]): Keepable {
  const found = new Map<Variable, Copy>(declarations.globals.variables.map((global) => [global, 'next']));
  const continuing = declarations.frameOf(word.at(-1) ?? NONE).byName;
  for (const local of declarations.frameOf(symbol).byName.values())
    if (continuing.get(local.name) === local)
      for (const element of local.elements) found.set(element, word.length > 1 ? 'saved' : 'next');
  return found;
}

/**
 * The symbols that a rule writes. More than two are pushed from the bottom up (Theorem 3.1), under hidden symbols
 * whose locals carry the values that the rule chose for the frames still to come.
 */
class WrittenWord {
  /** By position in the word, the carrier of each local that the rule mentions. */
  private readonly carriers = new Map<number, Map<Declared, Declared>>();

  constructor(
    private readonly draft: Draft,
    readonly symbols: readonly number[],
  ) {}

  bind(local: Declared, position: number): Binding {
    const { length } = this.symbols;
    if (position > 0 && position === length - 1) return { declared: local, copy: 'saved' };
    if (length <= 2) return { declared: local, copy: 'next' };
    const carrier = () => this.draft.declarations.local({ ...local, name: `${local.name}@${position + 1}` }, true);
    return {
      declared: cached(
        cached(this.carriers, position, () => new Map()),
        local,
        carrier,
      ),
      copy: 'next',
    };
  }

  write(from: Head, control: number, firstAction: number, firstOrigin: number, site: Site, span: Span): void {
    const { draft, symbols } = this;
    const { declarations } = draft;
    let [head, action, origin] = [from, firstAction, firstOrigin];
    for (let lowest = symbols.length - 1; lowest >= 2; lowest--) {
      const hidden = draft.symbols.addUnnamed();
      const frame = declarations.frame([...this.carriers.values()].flatMap((carriers) => [...carriers.values()]));
      checkStateBits(declarations.globals.bits + frame.bits, () => site.source.locate(span));
      declarations.setFrame(hidden, frame);
      draft.addRule(head, control, [hidden, symbols[lowest]], action, origin);
      [head, origin] = [{ control, symbol: hidden }, NONE];
      action = draft.actions.intern(this.deliver(lowest - 1), new Map());
      this.carriers.delete(lowest - 1);
      pollNow();
    }
    draft.addRule(head, control, symbols.slice(0, 2), action, origin);
  }

  /** Gives the frame at `position` its values, and passes the others on, to the top frame in the end. */
  private deliver(position: number): Expression {
    const copies: Expression[] = [];
    for (const [at, carriers] of this.carriers) {
      for (const [local, carrier] of carriers) {
        const target = at === position || position === 1 ? local : carrier;
        const copy = at === position ? 'saved' : 'next';
        for (const [i, element] of target.elements.entries())
          copies.push(equal(reference(element, copy), reference(carrier.elements[i])));
      }
    }
    return and(copies);
  }
}
