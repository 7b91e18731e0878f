import {
  after,
  type Configuration,
  EMPTY,
  framesOf,
  HOLE,
  keyOf,
  type Move,
  midStep,
  pushAll,
  type Rule,
  type State,
} from '../semantics/configurations.js';
import { type Formula, patternsIn, satisfies } from '../semantics/formulas.js';
import type { Model } from '../semantics/model.js';
import type { Pattern } from '../semantics/patterns.js';

/** The case is beyond a naive checker. */
export class TooLarge extends Error {}

interface Setting {
  /** Replaces the model's initial configurations: by those listed, or by those that satisfy a formula. */
  readonly from?: Formula | readonly Configuration[];
  readonly stutter?: boolean;
}

/** The runs of a model: where they start, how they go on, and what happens when they end. */
export class Runs {
  /** A state in mid-step that leads to exactly the initial configurations. */
  readonly start: Configuration;
  readonly patterns: readonly Pattern[];
  private readonly from: Formula | readonly Configuration[];

  constructor(
    readonly model: Model,
    private readonly setting: Setting = {},
  ) {
    const from = setting.from ?? model.initial;
    this.from = from;
    this.patterns = [...model.patterns, ...('op' in from ? patternsIn(from) : [])];
    const state =
      'op' in from
        ? this.stackBuilder(from)
        : midStep('start', () => from.map(({ state, stack }) => ({ state, frames: framesOf(stack) })));
    this.start = { state, stack: pushAll([HOLE], EMPTY) };
  }

  private stackBuilder(from: Formula): State {
    const { states, frames, suspended } = this.model;
    const builder: State = midStep('start', (stack) => [
      ...suspended.map((frame) => ({ state: builder, frames: [HOLE, frame] })),
      ...[...frames.map((frame) => [frame]), ...(stack.depth === 1 ? [[]] : [])]
        .flatMap((top) => states.map((state) => ({ state, frames: top })))
        .filter((move) => this.admits(after({ state: builder, stack }, move), from)),
    ]);
    return builder;
  }

  private admits(configuration: Configuration, from: Formula): boolean {
    return this.model.exists(configuration) && satisfies(configuration, from);
  }

  isInitial(configuration: Configuration): boolean {
    if (!('op' in this.from)) return this.from.some((each) => keyOf(each) === keyOf(configuration));
    const below = framesOf(configuration.stack).slice(1);
    return below.every((frame) => this.model.suspended.includes(frame)) && this.admits(configuration, this.from);
  }

  moves(configuration: Configuration): readonly Move[] {
    const { state, stack } = configuration;
    if (state.resume) return state.resume(stack);
    if (this.setting.stutter && this.model.ends(configuration))
      return [{ state, frames: stack.top ? [stack.top] : [] }];
    return this.model.moves(configuration);
  }

  /** The whole steps from a configuration. A step may have infinitely many outcomes, hence the bound. */
  steps(from: Configuration, maxDepth: number): { to: Configuration; rule?: Rule }[] {
    const found = this.moves(from).map((move) => ({ to: after(from, move), rule: move.rule }));
    const seen = new Set<string>();
    for (const { to, rule } of found) {
      if (!to.state.resume || seen.has(keyOf(to))) continue;
      if (to.stack.top === HOLE && to.stack.depth > maxDepth + 1) continue;
      seen.add(keyOf(to));
      for (const move of this.moves(to)) found.push({ to: after(to, move), rule });
      if (found.length > 100_000) throw new TooLarge();
    }
    return found.filter(({ to }) => !to.state.resume && to.stack.depth <= maxDepth);
  }

  /** The rules that lead from one configuration to another; `undefined` stands for stuttering. */
  rulesBetween(from: Configuration, to: Configuration): (Rule | undefined)[] {
    const bottoms = new Set([to.stack]);
    for (const stack of bottoms) if (stack.below) bottoms.add(stack.below);
    const rules = [];
    const pending = this.moves(from).map((move) => ({ at: after(from, move), rule: move.rule }));
    const seen = new Set<string>();
    for (const { at, rule } of pending) {
      if (keyOf(at) === keyOf(to)) rules.push(rule);
      // What lies under a hole stays, so it must be the bottom of the stack that is wanted.
      if (!at.state.resume || seen.has(keyOf(at)) || (at.stack.top === HOLE && !bottoms.has(at.stack.below))) continue;
      seen.add(keyOf(at));
      for (const move of this.moves(at)) pending.push({ at: after(at, move), rule });
    }
    return rules;
  }
}
