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
import { andThen, canHold, type Failure, isFailure, outcomes, results } from './evaluate.js';
import { type Place, placesOf } from './flow.js';
import { fitting, targetCells } from './stores.js';
import { cellsOf, type Expression, type Procedure, type Program, scopeOf, type Type } from './tree.js';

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

/** Each value goes to all the cells of its target. */
function assigned(memory: Memory, targets: readonly string[][], values: readonly number[]): Memory {
  const globals = { ...memory.globals };
  const locals = { ...memory.locals };
  for (const [index, cells] of targets.entries())
    for (const name of cells) (name in locals ? locals : globals)[name] = values[index];
  return { globals, locals };
}

function arbitrary(cells: readonly { bits?: number }[]): number[][] {
  return combinations(cells.map((cell) => range(0, 2 ** (cell?.bits ?? 1) - 1)));
}

function localValues(names: readonly string[], { types }: Procedure): Values[] {
  return valuations(names.flatMap((name) => cellsOf(name, types?.[name])));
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

  constructor(
    private readonly program: Program,
    listing: Listing,
  ) {
    this.places = program.procedures.flatMap((procedure) => placesOf(procedure, listing));
    for (const place of this.places) {
      const { name } = place.procedure;
      const aliases = [name, ...place.labels.flatMap((label) => [label, `${name}:${label}`])];
      const scope = scopeOf(place.procedure);
      for (const locals of localValues(scope, place.procedure))
        this.placeOf.set(makeFrame(place.name, aliases, scope, locals), place);
    }
    this.frames = [...this.placeOf.keys()];
    this.frameByKey = new Map(this.frames.map((frame) => [frame.key, frame]));
    this.suspended = this.frames.filter((frame) => this.placeOf.get(frame).action.kind === 'call');
    this.states = valuations(program.globals.flatMap(({ name, type }) => cellsOf(name, type))).map((globals) =>
      makeState(CONTROL, globals),
    );
    this.initial = this.states
      .filter(({ globals }) =>
        program.globals.every(
          ({ name, type, initially }) =>
            initially === undefined || cellsOf(name, type).every((cell) => globals[cell.name] === Number(initially)),
        ),
      )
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
    const place = this.placeAt(at);
    if (!place) return [];
    const { action } = place;
    if (!('condition' in action)) return this.operands(place, at).filter(isFailure);
    if (action.kind === 'constrain') return [];
    const ends = results(action.condition, this.environment(at));
    return [...ends.filter(isFailure), ...(action.kind === 'assert' && ends.includes(0) ? ['assert'] : [])];
  }

  /** What the condition of the next statement can be. */
  truths(at: Configuration): number[] {
    const { action } = this.placeAt(at);
    return 'condition' in action ? outcomes(action.condition, this.environment(at)) : [];
  }

  private environment(at: Configuration) {
    return { now: inScope(memoryOf(at)), stack: at.stack };
  }

  private typeOf(name: string, procedure: Procedure): Type | undefined {
    if (scopeOf(procedure).includes(name)) return procedure.types?.[name];
    return this.program.globals.find((global) => global.name === name)?.type;
  }

  /** The cells that a statement assigns, and the values that it assigns, passes or returns. */
  private operands(
    { action, procedure }: Place,
    at: Configuration,
  ): ({ cells: string[][]; values: number[] } | Failure)[] {
    if (action.kind !== 'assign' && action.kind !== 'call' && action.kind !== 'return') return [];
    const environment = this.environment(at);
    const typeOf = (name: string) => this.typeOf(name, procedure);
    const callee = action.kind === 'call' && this.program.procedures.find(({ name }) => name === action.callee);
    const types =
      action.kind === 'assign'
        ? action.targets.map(typeOf)
        : callee
          ? callee.parameters.map((name) => callee.types?.[name])
          : (procedure.resultTypes ?? []);
    return andThen(
      targetCells(action.kind === 'return' ? { targets: [] } : action, typeOf, environment),
      (cells: string[][]) =>
        andThen(fitting(action.values, types, environment), (values: number[]) => [{ cells, values }]),
    );
  }

  moves(at: Configuration): Move[] {
    if (!at.stack.top) return [];
    const place = this.placeOf.get(at.stack.top);
    return this.run(place, at).map((move) => ({ ...move, rule: { weight: 1 } }));
  }

  private run(place: Place, at: Configuration): Move[] {
    const { action, next, otherwise, procedure } = place;
    const memory = memoryOf(at);
    const environment = this.environment(at);
    const operands = this.operands(place, at).filter((each) => typeof each !== 'string');
    const values = operands.map((each) => each.values);
    const assign = (targets: string[][], choices: number[][], constraint?: Expression) =>
      choices
        .map((choice) => assigned(memory, targets, choice))
        .filter((changed) => canHold(constraint, { ...environment, next: inScope(changed) }))
        .flatMap((changed) => this.arrive(next, changed));
    const free = (names: string[], constraint?: Expression) => {
      const cells = names.flatMap((name) => cellsOf(name, this.typeOf(name, procedure)));
      return assign(
        cells.map(({ name }) => [name]),
        arbitrary(cells),
        constraint,
      );
    };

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
        return operands.flatMap((each) => assign(each.cells, [each.values], action.constraint));
      case 'dead':
        return free(action.targets);
      case 'constrain':
        return free(
          [...new Set([...this.program.globals.map(({ name }) => name), ...scopeOf(procedure)])],
          action.condition,
        );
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
        if (at.stack.depth === 1) return values.length > 0 ? [{ state: at.state, frames: [] }] : [];
        const choices =
          action.values.length > 0
            ? values
            : arbitrary(procedure.resultTypes ?? range(1, procedure.results).map(() => ({})));
        return choices.map((returned) => ({ state: this.returning(at.state, returned), frames: [] }));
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
    return localValues(entry.procedure.locals, entry.procedure).flatMap((locals) =>
      this.arrive(entry, { globals, locals: { ...passed, ...locals } }),
    );
  }

  private returning(state: State, returned: number[]): State {
    return midStep(`${state.key} returns ${returned}`, (stack) => {
      const { action, next, procedure } = this.placeOf.get(stack.top);
      if (action.kind !== 'call') throw new Error(`${stack.top.name} is suspended, but is not a call`);
      const at = { state, stack };
      return targetCells(action, (name) => this.typeOf(name, procedure), this.environment(at)).flatMap((cells) =>
        isFailure(cells) ? [] : this.arrive(next, assigned(memoryOf(at), cells, returned)),
      );
    });
  }
}
