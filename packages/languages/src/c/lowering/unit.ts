import { cached, NONE, reference, type Threading, type Variable } from '@moped/system';
import type * as form from '../../program/form.js';
import type { LoweredProcedure } from '../../program/lowering/symbols.js';
import type { ProgramBuilder } from '../../program/program.js';
import { ATOMIC } from '../library/builtins.js';
import { UNKNOWN } from '../memory/addresses.js';
import { Part } from '../memory/parts.js';
import { type Column, cellFieldsOf, Storage } from '../memory/storage.js';
import { narrowed } from '../preprocessing/files.js';
import type { Place } from '../preprocessing/tokens.js';
import type { CObject, Definition, Site } from '../typing/tree.js';
import { sizeOf } from '../typing/types.js';
import { framelessContext } from './frameless.js';
import { identityOf } from './invocation.js';
import { indeterminate } from './lifetimes.js';
import { initialise } from './locations.js';
import type { Analysed, Program } from './program.js';
import { FunctionLowering } from './statements.js';
import { all, is, wrapped, ZERO } from './terms.js';
import { tellsThreadsApart } from './threads.js';
import { outlineOfUnreached } from './unreached.js';

/** Hands the functions of a program to a `ProgramBuilder`, and gives its static objects their initial values. */
export class UnitLowering implements Program {
  readonly model;
  readonly linker;
  readonly pointsTo;
  readonly entry;
  readonly wraps;
  readonly seeksDeadlock;
  readonly textOf;
  readonly storage: Storage;
  readonly hasThreads: boolean;
  readonly threadSlots: number | undefined;
  volatileAccess?: Place;
  conditionWait?: Place;
  /** By symbol. */
  readonly sites = new Map<number, Site>();
  readonly procedures = new Map<Definition, LoweredProcedure>();
  private readonly obstacles = new Map<CObject, string | undefined>();
  private readonly signatures = new Map<Definition, form.Signature>();
  private readonly arrivals = new Map<CObject, CObject>();
  /** The first symbol of each step that a new thread takes in its copy of its parent's frame. */
  private readonly ofNewThreads = new Set<number>();
  private readonly initialised = new Set<readonly Variable[]>();

  /** `instances` limits the copies of a local, and the threads that are told apart. */
  constructor(
    analysed: Analysed,
    readonly builder: ProgramBuilder,
    instances: number,
  ) {
    ({ model: this.model, linker: this.linker, pointsTo: this.pointsTo, entry: this.entry } = analysed);
    ({ wraps: this.wraps, seeksDeadlock: this.seeksDeadlock, textOf: this.textOf } = analysed);
    const { variables, reporter } = builder.tables;
    const { builtins } = analysed.pointsTo;
    this.storage = new Storage(variables, analysed.pointsTo, analysed.model, instances, (at) =>
      reporter.locate(narrowed(at)),
    );
    this.hasThreads = builtins.has('pthread_create');
    this.threadSlots = tellsThreadsApart(analysed.pointsTo) ? instances : undefined;
  }

  add(definition: Definition): void {
    const { builder, storage } = this;
    const { variables, reporter } = builder.tables;
    const isReached = this.pointsTo.calls.has(definition);
    const signature = isReached ? this.signatureOf(definition) : this.bareSignatureOf(definition);
    const { body, sites, ofNewThreads } = isReached
      ? new FunctionLowering(this, definition).lower()
      : outlineOfUnreached(this, definition);
    const locals = variables.localsOf(storage.localsOf(definition), () =>
      reporter.locate(narrowed(definition.start.at)),
    );
    const isLibrary = definition.origin !== 'user';
    const procedure = {
      signature,
      locals,
      enforced: [],
      body,
      isPlain: true,
      end: narrowed(definition.body.end.at),
      isLibrary,
    };
    builder.statements.addProcedure(procedure, (statement, symbol) => {
      this.sites.set(symbol, sites.get(statement) as Site);
      if (ofNewThreads.has(statement)) this.ofNewThreads.add(symbol);
    });
    this.procedures.set(definition, builder.flow.symbols.procedures.at(-1) as LoweredProcedure);
  }

  /** What holds of the first frame. Its integer parameters are arbitrary, except that `argc` is positive. */
  startCondition(): form.Condition {
    const { entry } = this;
    const identity = identityOf(this, entry);
    const conditions = entry.parameters.flatMap((parameter, position) => {
      const fields = cellFieldsOf(Part.of(parameter));
      return this.passing(parameter).flatMap((cell, at) => {
        const { leaf, union } = fields[at];
        if (union) return is(reference(cell), '=', 0);
        if (leaf.type.kind === 'pointer') return is(reference(cell), entry.name === 'main' ? '=' : '<=', UNKNOWN);
        return entry.name === 'main' && position === 0
          ? is(wrapped(reference(cell), { ...cell, isSigned: true }), '>', 0)
          : [];
      });
    });
    return all(identity ? [...conditions, is(reference(identity), '=', 0)] : conditions);
  }

  /** Undefined for a sequential program, unless that is to be read as one thread. */
  threading(): Threading | undefined {
    const { effects, rules, symbols } = this.builder.flow;
    if (!this.hasThreads && !this.seeksDeadlock) return undefined;
    const [start = NONE] = [...effects].find(([, { kind }]) => kind === 'start') ?? [];
    const visibleAt = (symbol: number): number => (symbols.isHidden(symbol) ? visibleAt(symbol - 1) : symbol);
    const atomic = [...this.procedures].flatMap(([{ name, origin }, procedure]) =>
      origin === 'user' && ATOMIC.test(name) ? procedure : [],
    );
    const { objects, residences } = this.storage;
    const shared = [...objects].filter(([object]) => (object.block ? residences.isPublished(object) : !object.role));
    return {
      trueGlobals: new Set(shared.flatMap(([, columns]) => columns.flatMap(({ cells }) => cells))),
      cause: start === NONE ? 'the question' : `'pthread_create' on line ${symbols.describe(rules.symbol[start]).line}`,
      entries: [(this.procedures.get(this.entry) as LoweredProcedure).entry],
      effects,
      atomicSymbols: new Set(
        atomic
          .flatMap(({ entry, limit }) => Array.from({ length: limit - entry }, (_, at) => entry + at))
          .filter((symbol) => !this.ofNewThreads.has(visibleAt(symbol))),
      ),
    };
  }

  columnsOf(part: Part): readonly Column[] {
    const { object } = part;
    this.obstacleTo(object);
    const columns = this.storage.columnsOf(part);
    // A local among the globals gets its value at its declaration. The searches for threads would list any earlier ones.
    if ((this.hasThreads || this.seeksDeadlock) && object.block && !object.role && !this.storage.isInFrame(object))
      for (const { cells } of columns) this.zeroed(cells);
    return columns;
  }

  obstacleTo(object: CObject): string | undefined {
    if (object.block) return object.outside;
    if (!this.obstacles.has(object)) this.obstacles.set(object, undefined).set(object, this.start(object));
    return this.obstacles.get(object);
  }

  zeroed(cells: readonly Variable[]): readonly Variable[] {
    if (!this.initialised.has(cells)) for (const cell of cells) this.builder.initialise(cell, ZERO);
    this.initialised.add(cells);
    return cells;
  }

  arrivalOf(parameter: CObject): CObject {
    if (this.storage.isInFrame(parameter)) return parameter;
    return cached(this.arrivals, parameter, () => this.pointsTo.copyOf(parameter));
  }

  passing(parameter: CObject): readonly Variable[] {
    return this.storage.columnsOf(Part.of(this.arrivalOf(parameter))).flatMap(({ cells }) => cells);
  }

  signatureOf(definition: Definition): form.Signature {
    return cached(this.signatures, definition, () => {
      const { storage } = this;
      const { type, at } = definition.result;
      const isTaken = definition !== this.entry || storage.residences.isCalled(definition);
      const widths = isTaken ? storage.widthsOf(type, at).map(({ bits }) => bits) : [];
      const identity = identityOf(this, definition);
      return {
        ...this.bareSignatureOf(definition),
        parameters: definition.parameters.flatMap((parameter) => this.passing(parameter)).concat(identity ?? []),
        results: storage.variables.resultsOf(widths.length, widths),
      };
    });
  }

  private bareSignatureOf({ name, start }: Definition): form.Signature {
    return { name, start: start.at.start, parameters: [], results: [] };
  }

  /** Gives a static object its initial value, or says why it cannot have one. */
  private start(object: CObject): string | undefined {
    const { storage, builder } = this;
    const { name, type, at, isDefined, initialiser = [] } = object;
    if (object.isThreadLocal && this.hasThreads) return `the thread-local variable '${name}'`;
    if (sizeOf(type) === undefined) return `'${name}', whose size is not known`;
    if (storage.isSealed && !isDefined) return `'${name}', which the program neither defines nor uses`;
    const columns = storage.columnsOf(Part.of(object));
    if (!isDefined) {
      for (const column of columns) for (const cell of column.cells) builder.initialise(cell, indeterminate(column));
      return undefined;
    }
    const context = framelessContext(this, at);
    initialise(context, object, initialiser);
    const { writes, demands } = context.steps.pending;
    // GCC lets a constant overflow.
    const gap = demands.find(({ check }) => check && (check.gap || !['overflow', 'shift'].includes(check.kind)))?.check;
    for (const [cell, value] of writes) {
      if (value.kind !== 'number') return `the initial value of '${name}'`;
      if (storage.constants.has(cell)) storage.constants.set(cell, value.value);
      else builder.initialise(cell, value);
    }
    return gap && `${gap.gap ? gap.text : 'undefined behaviour'} in the initial value of '${name}'`;
  }
}
