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
import { type Declarations, partialSteps, spelledOut, takesSeveralSteps, withResults } from './inner-calls.js';
import { fitting, targetCells } from './stores.js';
import { cellsOf, type Expression, type Procedure, type Program, scopeOf, type Type } from './tree.js';

/** Boolean Programs have no control locations. */
export const CONTROL = '';

/** Any result fits `_`. */
const DISCARDED: Type = { bits: Infinity };

interface Memory {
  readonly globals: Values;
  readonly locals: Values;
}

/** What a frame knows beside its locals. */
interface Progress {
  /** What is left of a statement that has taken some of its steps. */
  readonly rest?: Place['action'];
  /** The frame has taken no step yet. */
  readonly isNew?: boolean;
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
  private readonly firstActions = new Map<Place, Place['action']>();
  private readonly progressOf = new Map<Frame, Progress>();
  private readonly frameByKey: Map<string, Frame>;

  /** Only with `marksNewFrames` does a new frame differ from one that has come back to its first statement. */
  constructor(
    readonly program: Program,
    listing: Listing,
    private readonly marksNewFrames = false,
  ) {
    this.places = program.procedures.flatMap((procedure) => placesOf(procedure, listing));
    for (const place of this.places) {
      this.firstActions.set(place, spelledOut(place.action, this.declarationsOf(place.procedure)));
      const { name } = place.procedure;
      const aliases = [name, ...place.labels.flatMap((label) => [label, `${name}:${label}`])];
      const scope = scopeOf(place.procedure);
      for (const locals of localValues(scope, place.procedure))
        this.placeOf.set(makeFrame(place.name, aliases, scope, locals), place);
    }
    this.frames = [...this.placeOf.keys()];
    this.frameByKey = new Map(this.frames.map((frame) => [frame.key, frame]));
    this.suspended = this.frames.filter((frame) => this.placeOf.get(frame).action.kind === 'call');
    const entries = this.frames.filter((frame) => {
      const place = this.placeOf.get(frame);
      return marksNewFrames && place === this.entryOf(place.procedure.name);
    });
    this.frames.push(...entries.map((frame) => this.variant(frame, { isNew: true })));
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

  /** What is left to do of the top frame's statement. */
  actionAt({ stack }: Configuration): Place['action'] | undefined {
    const place = this.placeOf.get(stack.top);
    return place && (this.progressOf.get(stack.top)?.rest ?? this.firstActionOf(place));
  }

  firstActionOf(place: Place): Place['action'] {
    return this.firstActions.get(place);
  }

  isNew({ stack }: Configuration): boolean {
    return !!this.progressOf.get(stack.top)?.isNew;
  }

  /** Can the next step pop the top frame? */
  returns(at: Configuration): boolean {
    const action = this.actionAt(at);
    return action?.kind === 'return' && !takesSeveralSteps(action) && !this.operands(at).every(isFailure);
  }

  /** The first frame of the thread that the next statement starts. */
  childOf({ stack: { top } }: Configuration): Frame {
    return this.frameByKey.get(this.placeOf.get(top).child.name + showValues(top.locals));
  }

  /** The kinds of assertion that can fail in the next step. */
  failures(at: Configuration): string[] {
    const action = this.actionAt(at);
    if (!action) return [];
    if (takesSeveralSteps(action)) return this.partialSteps(at).filter(isFailure);
    if (!('condition' in action)) return this.operands(at).filter(isFailure);
    if (action.kind === 'constrain') return [];
    const ends = results(action.condition, this.environment(at));
    return [...ends.filter(isFailure), ...(action.kind === 'assert' && ends.includes(0) ? ['assert'] : [])];
  }

  /** What the condition of the next statement can be. */
  truths(at: Configuration): number[] {
    const action = this.actionAt(at);
    return 'condition' in action && !takesSeveralSteps(action) ? outcomes(action.condition, this.environment(at)) : [];
  }

  declarationsOf(procedure: Procedure): Declarations {
    return {
      procedure,
      typeOf: (name) => this.typeOf(name, procedure),
      signatureOf: (callee) => this.entryOf(callee).procedure,
    };
  }

  private entryOf(name: string): Place {
    return this.places.find(({ procedure }) => procedure.name === name);
  }

  /** The frame with the same place and locals, and this progress. Only the first step of a statement has its labels. */
  private variant(frame: Frame, progress: Progress): Frame {
    const place = this.placeOf.get(frame);
    const key = place.name + showValues(frame.locals) + JSON.stringify(progress);
    if (!this.frameByKey.has(key)) {
      const made = { ...frame, key, names: progress.rest ? [place.procedure.name] : frame.names };
      this.frameByKey.set(key, made);
      this.placeOf.set(made, place);
      this.progressOf.set(made, progress);
    }
    return this.frameByKey.get(key);
  }

  private partialSteps(at: Configuration) {
    return partialSteps(this.actionAt(at), this.declarationsOf(this.placeAt(at).procedure), this.environment(at));
  }

  private environment(at: Configuration) {
    return { now: inScope(memoryOf(at)), stack: at.stack };
  }

  private typeOf(name: string, procedure: Procedure): Type | undefined {
    if (scopeOf(procedure).includes(name)) return procedure.types?.[name];
    return this.program.globals.find((global) => global.name === name)?.type;
  }

  /** The cells that a statement assigns, and the values that it assigns, passes or returns. */
  private operands(at: Configuration): ({ cells: string[][]; values: number[] } | Failure)[] {
    const action = this.actionAt(at);
    const { procedure } = this.placeAt(at);
    if (action.kind !== 'assign' && action.kind !== 'call' && action.kind !== 'return') return [];
    const environment = this.environment(at);
    const typeOf = (name: string) => this.typeOf(name, procedure);
    const callee = action.kind === 'call' && this.program.procedures.find(({ name }) => name === action.callee);
    const types =
      action.kind === 'assign'
        ? action.targets.map((name) => (name === '_' ? DISCARDED : typeOf(name)))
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
    const moves = takesSeveralSteps(this.actionAt(at)) ? this.runPart(at) : this.run(at);
    return moves.map((move) => ({ ...move, rule: { weight: 1 } }));
  }

  private runPart(at: Configuration): Move[] {
    return this.partialSteps(at).flatMap((step) => {
      if (isFailure(step)) return [];
      const frame = this.variant(at.stack.top, { rest: step.rest });
      return step.callee ? this.call(step.callee, at, step.actuals, frame) : [{ state: at.state, frames: [frame] }];
    });
  }

  private run(at: Configuration): Move[] {
    const { next, otherwise, procedure } = this.placeAt(at);
    const action = this.actionAt(at);
    const memory = memoryOf(at);
    const environment = this.environment(at);
    const operands = this.operands(at).filter((each) => typeof each !== 'string');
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
      case 'start_thread':
      case 'atomic_begin':
      case 'atomic_end':
        return this.arrive(next, memory);
      case 'end_thread':
        return [];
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
        return values.flatMap((actuals) => this.call(action.callee, at, actuals, at.stack.top));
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

  private call(callee: string, from: Configuration, actuals: number[], waiting: Frame): Move[] {
    const entered = this.enter(callee, from.state.globals, actuals);
    return entered.map(({ state, frames }) => ({ state, frames: [...frames, waiting] }));
  }

  private enter(callee: string, globals: Values, actuals: number[]): Move[] {
    const entry = this.entryOf(callee);
    const passed = Object.fromEntries(entry.procedure.parameters.map((name, index) => [name, actuals[index]]));
    const moves = localValues(entry.procedure.locals, entry.procedure).flatMap((locals) =>
      this.arrive(entry, { globals, locals: { ...passed, ...locals } }),
    );
    if (!this.marksNewFrames) return moves;
    return moves.map(({ state, frames: [frame] }) => ({ state, frames: [this.variant(frame, { isNew: true })] }));
  }

  private returning(state: State, returned: number[]): State {
    return midStep(`${state.key} returns ${returned}`, (stack) => {
      const at = { state, stack };
      const { next, procedure } = this.placeAt(at);
      const action = this.actionAt(at);
      const rest = withResults(action, returned);
      if (rest) return this.exists(at) ? [{ state, frames: [this.variant(stack.top, { rest })] }] : [];
      if (action.kind !== 'call') throw new Error(`${stack.top.name} is suspended, but is not a call`);
      if (!next) return [{ state, frames: [] }];
      return targetCells(action, (name) => this.typeOf(name, procedure), this.environment(at)).flatMap((cells) =>
        isFailure(cells) ? [] : this.arrive(next, assigned(memoryOf(at), cells, returned)),
      );
    });
  }
}
