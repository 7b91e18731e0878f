import type { Listing } from '../listing.js';
import {
  type Configuration,
  EMPTY,
  type Frame,
  type Move,
  makeFrame,
  makeState,
  midStep,
  pushAll,
  type State,
} from '../semantics/configurations.js';
import type { Checkpoint, Model } from '../semantics/model.js';
import { subtrees } from '../semantics/trees.js';
import { combinations, range, showValues, type Values, valuations } from '../semantics/values.js';
import { canHold, EITHER, outcomes } from './evaluate.js';
import { type Place, placesOf } from './flow.js';
import { type Expression, type Program, scopeOf } from './tree.js';

/** Boolean Programs have no control locations. */
export const CONTROL = '';

interface Memory {
  readonly globals: Values;
  readonly locals: Values;
}

function inScope({ globals, locals }: Memory): Values {
  return { ...globals, ...locals };
}

function memoryOf({ state, stack }: Configuration): Memory {
  return { globals: state.globals, locals: stack.top.locals };
}

function assigned(memory: Memory, targets: readonly string[], values: readonly number[]): Memory {
  const globals = { ...memory.globals };
  const locals = { ...memory.locals };
  for (const [index, name] of targets.entries()) {
    if (name !== '_') (name in locals ? locals : globals)[name] = values[index];
  }
  return { globals, locals };
}

function arbitrary(count: number): number[][] {
  return combinations(range(1, count).map(() => EITHER));
}

function booleans(names: readonly string[]): Values[] {
  return valuations(names.map((name) => ({ name, bits: 1 })));
}

function checkpointsAt({ action, line, name }: Place): Checkpoint[] {
  const standsAt = ({ stack }: Configuration) => stack.top?.name === name;
  return subtrees('condition' in action ? action.condition : undefined).flatMap((each) =>
    each.op === 'stack' ? [{ pattern: each.pattern, line, standsAt }] : [],
  );
}

export class ProgramMeaning implements Model {
  readonly states: State[];
  readonly frames: Frame[];
  readonly suspended: Frame[];
  readonly initial: Configuration[];
  readonly checkpoints: Checkpoint[];
  readonly patterns: Model['patterns'];
  readonly places: Place[];
  private readonly placeOf = new Map<Frame, Place>();
  private readonly frameByKey: Map<string, Frame>;

  constructor(program: Program, listing: Listing) {
    this.places = program.procedures.flatMap((procedure) => placesOf(procedure, listing));
    for (const place of this.places) {
      const { name } = place.procedure;
      const aliases = [name, ...place.labels.flatMap((label) => [label, `${name}:${label}`])];
      const scope = scopeOf(place.procedure);
      for (const locals of booleans(scope)) this.placeOf.set(makeFrame(place.name, aliases, scope, locals), place);
    }
    this.frames = [...this.placeOf.keys()];
    this.frameByKey = new Map(this.frames.map((frame) => [frame.key, frame]));
    this.suspended = this.frames.filter((frame) => this.placeOf.get(frame).action.kind === 'call');
    this.states = booleans(program.globals.map(({ name }) => name)).map((globals) => makeState(CONTROL, globals));
    this.initial = this.states
      .filter(({ globals }) => program.globals.every(({ name, initially }) => globals[name] !== 1 - Number(initially)))
      .flatMap(({ globals }) => this.enter('main', globals, []))
      .map(({ state, frames }) => ({ state, stack: pushAll(frames, EMPTY) }));
    this.checkpoints = this.places.flatMap(checkpointsAt);
    this.patterns = this.checkpoints.map(({ pattern }) => pattern);
  }

  exists(at: Configuration): boolean {
    return !at.stack.top || this.arrive(this.placeOf.get(at.stack.top), memoryOf(at)).length > 0;
  }

  ends({ stack }: Configuration): boolean {
    return !stack.top;
  }

  canFailAssertion(at: Configuration): boolean {
    return this.failures(at).length > 0;
  }

  placeAt({ stack }: Configuration): Place | undefined {
    return this.placeOf.get(stack.top);
  }

  /** The kinds of assertion that can fail in the next step. */
  failures(at: Configuration): string[] {
    return this.placeAt(at)?.action.kind === 'assert' && this.truths(at).includes(0) ? ['assert'] : [];
  }

  /** What the condition of the next statement can be. */
  truths(at: Configuration): number[] {
    const { action } = this.placeAt(at);
    return 'condition' in action ? outcomes(action.condition, { now: inScope(memoryOf(at)), stack: at.stack }) : [];
  }

  moves(at: Configuration): Move[] {
    if (!at.stack.top) return [];
    const place = this.placeOf.get(at.stack.top);
    return this.run(place, at).map((move) => ({ ...move, rule: { weight: 1 } }));
  }

  private run({ action, next, otherwise, procedure }: Place, at: Configuration): Move[] {
    const memory = memoryOf(at);
    const environment = { now: inScope(memory), stack: at.stack };
    const values = 'values' in action ? combinations(action.values.map((each) => outcomes(each, environment))) : [];
    const assign = (targets: string[], choices: number[][], constraint?: Expression) =>
      choices
        .map((choice) => assigned(memory, targets, choice))
        .filter((changed) => canHold(constraint, { ...environment, next: inScope(changed) }))
        .flatMap((changed) => this.arrive(next, changed));

    switch (action.kind) {
      case 'skip':
      case 'print':
        return this.arrive(next, memory);
      case 'test':
        return outcomes(action.condition, environment).flatMap((truth) =>
          this.arrive(truth ? next : otherwise, memory),
        );
      case 'assume':
      case 'assert':
        return canHold(action.condition, environment) ? this.arrive(next, memory) : [];
      case 'assign':
        return assign(action.targets, values, action.constraint);
      case 'dead':
        return assign(action.targets, arbitrary(action.targets.length));
      case 'constrain': {
        const names = Object.keys(environment.now);
        return assign(names, arbitrary(names.length), action.condition);
      }
      case 'goto':
        return this.places
          .filter((place) => place.procedure === procedure)
          .filter(({ labels }) => labels.some((label) => action.destinations.includes(label)))
          .flatMap((place) => this.arrive(place, memory));
      case 'call':
        return values
          .flatMap((actuals) => this.enter(action.callee, memory.globals, actuals))
          .map(({ state, frames }) => ({ state, frames: [...frames, at.stack.top] }));
      case 'return': {
        if (at.stack.depth === 1) return [{ state: at.state, frames: [] }];
        const choices = action.values.length > 0 ? values : arbitrary(procedure.results);
        return choices.map((results) => ({ state: this.returning(at.state, results), frames: [] }));
      }
    }
  }

  /** No move if the procedure's `enforce` rules the values out. */
  private arrive(place: Place, memory: Memory): Move[] {
    if (!canHold(place.procedure.enforce, { now: inScope(memory) })) return [];
    const frame = this.frameByKey.get(place.name + showValues(memory.locals));
    return [{ state: makeState(CONTROL, memory.globals), frames: [frame] }];
  }

  private enter(callee: string, globals: Values, actuals: number[]): Move[] {
    const entry = this.places.find(({ procedure }) => procedure.name === callee);
    const passed = Object.fromEntries(entry.procedure.parameters.map((name, index) => [name, actuals[index]]));
    return booleans(entry.procedure.locals).flatMap((locals) =>
      this.arrive(entry, { globals, locals: { ...passed, ...locals } }),
    );
  }

  private returning(state: State, results: number[]): State {
    return midStep(`${state.key} returns ${results}`, (stack) => {
      const { action, next } = this.placeOf.get(stack.top);
      if (action.kind !== 'call') throw new Error(`${stack.top.name} is suspended, but is not a call`);
      return this.arrive(next, assigned(memoryOf({ state, stack }), action.targets, results));
    });
  }
}
