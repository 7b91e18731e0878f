import {
  FALSE,
  frameNames,
  type Head,
  NONE,
  type PatternAutomaton,
  patternAutomaton,
  pollNow,
  type StackPattern,
  type StackTest,
  TRUE,
} from '@moped/system';
import type { PdsRewriting } from '../grammar/tree.js';
import type { Draft } from './draft.js';
import { lowerExpression } from './expressions.js';
import type { Site, Visibility } from './names.js';
import { annotate, frameOf, keepable } from './rules.js';

const ANY_FRAMES: StackPattern = { kind: 'repeat', operator: '*', body: { kind: 'frame', names: [], negated: true } };

/** An automaton with each position's symbols listed. */
type Listed = PatternAutomaton & { readonly symbolsAt: readonly (readonly number[])[] };

export function internNames({ controls, symbols }: Draft, rule: PdsRewriting): void {
  for (const { name } of [rule.control, rule.nextControl]) controls.intern(name);
  for (const { name } of [rule.prefix, rule.replacement].flatMap(frameNames)) symbols.intern(name);
}

/**
 * `p <U> ==> q <V>` (Schwoon 2002, 3.1.8), once all symbols are known. The first rule does what the expression
 * says. Hidden controls then pop a word of U, and hidden symbols push a word of V from its bottom.
 * `requirements` learns, by origin, what the stack must be like for the first rules to lead anywhere.
 */
export function addRewriting(draft: Draft, rule: PdsRewriting, site: Site, requirements: Map<number, StackTest>): void {
  const [control, nextControl] = [rule.control, rule.nextControl].map(({ name }) => draft.controls.intern(name));
  const prefix = listSymbols(draft, rule.prefix);
  const tops = prefix.matchesEmpty ? [...draft.symbols.named()] : prefix.first.flatMap((at) => prefix.symbolsAt[at]);
  const actions = actionsByScope(draft, rule, control, tops, site);
  const origin = annotate(draft, rule, site);
  const writer = addWriter(draft, nextControl, listSymbols(draft, rule.replacement));
  if (writer === undefined) return;

  const addFirstRule: AddRule = (head, to, word) => {
    const action = actions.get(draft.declarations.frameOf(head.symbol).scope);
    if (action !== undefined) draft.addRule(head, to, word, action, origin);
  };
  if (prefix.matchesEmpty) for (const symbol of tops) addFirstRule({ control, symbol }, nextControl, [writer, symbol]);
  else {
    const pattern: StackPattern = { kind: 'sequence', parts: [rule.prefix, ANY_FRAMES] };
    requirements.set(origin, { kind: 'stack', pattern, location: site.source.locate(rule) });
  }

  const matchers = prefix.follow.map((next) => (next.length > 0 ? draft.controls.addUnnamed() : NONE));
  const last = new Set(prefix.last);
  function match(from: number, positions: readonly number[], add: AddRule): void {
    for (const position of positions) {
      pollNow();
      for (const symbol of prefix.symbolsAt[position]) {
        if (matchers[position] !== NONE) add({ control: from, symbol }, matchers[position], []);
        if (last.has(position)) add({ control: from, symbol }, nextControl, [writer as number]);
      }
    }
  }
  match(control, prefix.first, addFirstRule);
  for (const [position, next] of prefix.follow.entries())
    match(matchers[position], next, (...parts) => draft.addHiddenRule(...parts));
}

type AddRule = (head: Head, nextControl: number, word: readonly number[]) => void;

function listSymbols({ symbols: table }: Draft, pattern: StackPattern): Listed {
  const automaton = patternAutomaton(pattern, ({ name }) => [table.intern(name)]);
  const symbolsAt = automaton.positions.map(({ symbols, negated }) => {
    pollNow();
    return negated ? [...table.named()].filter((symbol) => !symbols.has(symbol)) : [...symbols];
  });
  return { ...automaton, symbolsAt };
}

/** The first rules' action for each scope that can be on top, unless it is impossible. Locals are never written. */
function actionsByScope(draft: Draft, rule: PdsRewriting, control: number, tops: readonly number[], site: Site) {
  const stackTest = draft.checkpoints.testerAt(tops.map((symbol) => ({ control, symbol })));
  const { declarations } = draft;
  const actions = new Map<number, number | undefined>();
  let isFaulty = false;
  const diagnostics: Site['diagnostics'] = {
    error(...details) {
      isFaulty = true;
      site.diagnostics.error(...details);
    },
    warning: (...details) => actions.size === 0 && site.diagnostics.warning(...details),
  };
  for (const symbol of tops) {
    const { scope } = declarations.frameOf(symbol);
    if (isFaulty || actions.has(scope)) continue;
    const visibility: Visibility = {
      frameAt: (primes) => (primes === 0 ? frameOf(draft, symbol) : undefined),
      bind: (declared) => ({ declared, copy: 'current' }),
      globalPrimes: 1,
      stackTest,
    };
    const relation = rule.condition ? lowerExpression(rule.condition, visibility, { ...site, diagnostics }) : TRUE;
    actions.set(
      scope,
      relation === FALSE ? undefined : draft.actions.intern(relation, keepable(declarations, NONE, [])),
    );
  }
  return actions;
}

/** A hidden symbol that turns into any word of the automaton; undefined if there is no word. */
function addWriter(draft: Draft, control: number, words: Listed): number | undefined {
  const reachable = new Set(words.first.filter((position) => words.symbolsAt[position].length > 0));
  for (const position of reachable)
    for (const next of words.follow[position]) if (words.symbolsAt[next].length > 0) reachable.add(next);
  const last = words.last.filter((position) => reachable.has(position));
  if (last.length === 0 && !words.matchesEmpty) return undefined;

  // `above[i]` lies on a frame written for position i, and stands for what is still to be written.
  const start = draft.symbols.addUnnamed();
  const above = words.positions.map(() => draft.symbols.addUnnamed());
  function push(from: number, position: number): void {
    pollNow();
    for (const symbol of words.symbolsAt[position])
      draft.addHiddenRule({ control, symbol: from }, control, [above[position], symbol]);
  }
  for (const position of last) push(start, position);
  for (const position of reachable) for (const next of words.follow[position]) push(above[next], position);
  const finished = words.first.map((position) => above[position]);
  for (const symbol of words.matchesEmpty ? [start, ...finished] : finished)
    draft.addHiddenRule({ control, symbol }, control, []);
  return start;
}
