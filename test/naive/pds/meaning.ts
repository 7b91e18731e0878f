import type { Listing } from '../listing.js';
import {
  type Configuration,
  EMPTY,
  type Move,
  makeFrame,
  makeState,
  pushAll,
  type Rule,
} from '../semantics/configurations.js';
import type { Checkpoint, Model } from '../semantics/model.js';
import { ANY_STACK, matches, type Pattern } from '../semantics/patterns.js';
import { subtrees } from '../semantics/trees.js';
import { combinations, valuations } from '../semantics/values.js';
import { isTrue } from './evaluate.js';
import { rewrite } from './rewriting.js';
import { cellsOf, type PlainRule, type RewritingRule, type System } from './tree.js';

function standsAt(rule: PlainRule, { state, stack }: Configuration): boolean {
  return state.control === rule.from && stack.top?.name === rule.left;
}

function checkpointsOf(rule: PlainRule, line: number): Checkpoint[] {
  return subtrees(rule.condition).flatMap((each) =>
    each.op === 'stack' ? [{ pattern: each.pattern, line, standsAt: (at: Configuration) => standsAt(rule, at) }] : [],
  );
}

/** A rule's outcomes are found by trying every value of everything that it may set. */
export function meaningOfSystem(system: System, listing: Listing): Model {
  const globals = valuations(cellsOf(system.globals));
  const states = system.controls.flatMap((control) => globals.map((values) => makeState(control, values)));
  const frames = system.groups.flatMap(({ symbols, locals }) => {
    const scope = locals.map(({ name }) => name);
    return symbols.flatMap((symbol) =>
      valuations(cellsOf(locals)).map((values) => makeFrame(symbol, [symbol], scope, values)),
    );
  });
  const statesAt = (control: string) => states.filter((state) => state.control === control);
  const wordsOf = (symbols: readonly string[]) =>
    combinations(symbols.map((symbol) => frames.filter((frame) => frame.name === symbol)));
  const described = (rule: PlainRule | RewritingRule): Rule => ({
    weight: rule.weight ?? 1,
    line: listing.lineOf(rule),
    label: rule.label,
  });

  const checkpoints = system.rules.flatMap((rule) => checkpointsOf(rule, listing.lineOf(rule)));
  const prefixes = system.rewritings.map((rule): Pattern => ({ kind: 'sequence', parts: [rule.left, ANY_STACK] }));
  const patterns = [...checkpoints.map(({ pattern }) => pattern), ...prefixes];

  function plainMoves(rule: PlainRule, { state, stack }: Configuration): Move[] {
    const fired = described(rule);
    return wordsOf(rule.right).flatMap((word) => {
      const all = [stack.top, ...word];
      return statesAt(rule.to)
        .filter((next) => isTrue(rule.condition, { globals: [state.globals, next.globals], frames: all, stack }))
        .map((next) => ({ state: next, frames: word, rule: fired }));
    });
  }

  function rewritingMoves(rule: RewritingRule, index: number, { state, stack }: Configuration): Move[] {
    if (state.control !== rule.from || !matches(prefixes[index], stack)) return [];
    return statesAt(rule.to)
      .filter((next) => isTrue(rule.condition, { globals: [state.globals, next.globals], frames: [] }))
      .flatMap((goal) => rewrite(rule, `rewriting ${index}`, goal, stack.top, frames))
      .map((move) => ({ ...move, rule: described(rule) }));
  }

  const known = new Map<string, Move[]>();
  function moves(at: Configuration): Move[] {
    if (!at.stack.top) return [];
    const key = `${at.state.key} ${at.stack.top.key} ${patterns.map((pattern) => matches(pattern, at.stack))}`;
    if (!known.has(key)) {
      known.set(key, [
        ...system.rules.filter((rule) => standsAt(rule, at)).flatMap((rule) => plainMoves(rule, at)),
        ...system.rewritings.flatMap((rule, index) => rewritingMoves(rule, index, at)),
      ]);
    }
    return known.get(key);
  }

  const { control, symbols, onGlobals, onLocals } = system.initial;
  const initial = statesAt(control)
    .filter((state) => isTrue(onGlobals, { globals: [state.globals], frames: [] }))
    .flatMap((state) =>
      wordsOf(symbols)
        .filter((word) => isTrue(onLocals, { globals: [state.globals], frames: word }))
        .map((word) => ({ state, stack: pushAll(word, EMPTY) })),
    );

  return {
    states,
    frames,
    suspended: frames,
    initial,
    checkpoints,
    patterns,
    moves,
    exists: () => true,
    ends: (at) => moves(at).length === 0,
    canFailAssertion: () => false,
  };
}
