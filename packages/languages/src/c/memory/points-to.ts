import { cached, tick } from '@moped/system';
import { type Builtin, prototypeOf } from '../library/builtins.js';
import type { Callee, Linker } from '../library/linker.js';
import { constantOf } from '../typing/constants.js';
import { argumentsFor } from '../typing/conversions.js';
import type { DataModel } from '../typing/data-model.js';
import { type Visitor, visitExpression, visitInitialiser, visitStatement } from '../typing/traversal.js';
import {
  type CObject,
  calleeOf,
  type Definition,
  type Expression,
  type ExpressionOf,
  type Initialiser,
  original,
} from '../typing/tree.js';
import { areAlike, type CType, holdsPointers, VOID } from '../typing/types.js';
import { innermostOf, Part } from './parts.js';

/** What a pointer may hold, besides null and a dangling value. A number is a constant that was cast to a pointer. */
export type Target = Part | 'arbitrary' | 'integer' | bigint;

/**
 * Andersen's analysis: what each pointer may point to at any time, and which functions may be called. It tells members
 * apart, but neither elements nor calls. It only narrows the cases that a step must test, and decides nothing.
 */
export class PointsTo {
  /** By each pointer in memory. */
  readonly held = new Map<Part, Set<Target>>();
  /** By each function that a run may enter, those that it may call. */
  readonly calls = new Map<Definition, Set<Definition>>();
  /** Those that threads are started with. */
  readonly routines = new Set<Definition>();
  readonly builtins = new Set<Builtin>();
  /** The calls of `pthread_create`. */
  readonly creations = new Set<ExpressionOf<'call'>>();
  /** Stands for what threads end with. */
  readonly threadResult: Part;
  /** All that any pointer may hold, in memory or on its way. */
  readonly targets = new Set<Target>();
  /** Is an integer that is not constant cast to a pointer? */
  carriesIntegers = false;
  /** Each is applied again and again, until none adds a target. */
  private readonly rules: (() => void)[] = [];
  private readonly sources: Expression[] = [];
  private readonly statics = new Set<CObject>();
  private hasGrown = false;

  constructor(
    private readonly model: DataModel,
    private readonly linker: Linker,
    roots: readonly Definition[],
  ) {
    const { at } = roots[0].start;
    this.threadResult = Part.of({ name: 'thread#result', type: model.pointerTo(VOID), at, isDefined: true });
    for (const root of roots) {
      this.enter(root);
      for (const parameter of root.parameters) this.makeArbitrary(parameter);
    }
    this.solve();
  }

  /** For an expression that is not the program's own. */
  include(expression: Expression): void {
    visitExpression(expression, this.visitor(undefined));
    this.solve();
  }

  /** Another object, whose pointers may hold the same, and to which none points. */
  copyOf(object: CObject): CObject {
    const copy = { ...object };
    this.copy(Part.of(copy), Part.of(object));
    return copy;
  }

  targetsOf(pointer: Expression): ReadonlySet<Target> {
    tick();
    if (pointer.kind === 'address') return new Set(this.partsOf(pointer.operands[0]));
    if (pointer.kind === 'convert' && pointer.operands[0].type.kind === 'integer') {
      const value = constantOf(pointer);
      this.carriesIntegers ||= value === undefined;
      return new Set(value === 0n ? [] : [value ?? 'integer']);
    }
    if (pointer.kind === 'advance') {
      const type = this.stepOf(pointer.type);
      const targets = [...this.targetsOf(pointer.operands[0])];
      return new Set(targets.map((target) => (target instanceof Part && target.walkedAs(type)) || target));
    }
    const passed = this.passedOn(pointer);
    if (passed) return new Set(passed.flatMap((operand) => [...this.targetsOf(operand)]));
    return new Set(this.holdersOf(pointer).flatMap((holder) => [...(this.held.get(holder) ?? [])]));
  }

  /** The type by which a pointer of this type moves. As in GCC, `void *` moves by bytes. */
  stepOf(pointer: CType): CType {
    return pointer.kind !== 'pointer' || pointer.target.kind === 'void' ? this.model.integer('char') : pointer.target;
  }

  /** The functions that a pointer may point to. */
  functionsOf(pointer: Expression): CObject[] {
    return this.pointees(pointer).flatMap(({ object, type }) => (type.kind === 'function' ? object : []));
  }

  /** The parts that an expression may designate. */
  partsOf(designation: Expression): Part[] {
    switch (designation.kind) {
      case 'object':
      case 'literal':
        return [Part.of(original(designation.object))];
      case 'member':
      case 'element': {
        const step = designation.kind === 'member' ? designation.member : 0;
        return this.partsOf(designation.operands[0]).map((part) => part.child(step));
      }
      case 'dereference':
        return this.pointees(designation.operands[0]).flatMap((part) => part.viewedAs(designation.type) ?? []);
      default:
        return [];
    }
  }

  private pointees(pointer: Expression): Part[] {
    return [...this.targetsOf(pointer)].filter((target) => target instanceof Part);
  }

  /** The operands whose value the expression may have. Undefined if it gets its value otherwise. */
  private passedOn(value: Expression): readonly Expression[] | undefined {
    switch (value.kind) {
      case 'convert':
        return value.operands;
      case 'conditional':
        return value.operands.slice(1);
      case 'comma':
        return value.operands.slice(-1);
      case 'statements':
        return value.last && [value.last.value];
      case 'call': {
        const [callee] = this.calleesOf(value);
        return callee?.kind === 'builtin'
          ? value.operands.slice(1, 2).filter(({ type }) => type.kind === 'pointer')
          : undefined;
      }
      default:
        return undefined;
    }
  }

  /** The parts of memory that hold the value of a pointer or a struct. */
  private holdersOf(value: Expression): Part[] {
    if (value.kind === 'read' || value.kind === 'assign') return this.partsOf(value.operands[0]);
    if (value.kind === 'previous') return this.partsOf(value.target);
    const passed = this.passedOn(value);
    if (passed) return passed.flatMap((operand) => this.holdersOf(operand));
    const callees = value.kind === 'call' ? this.calleesOf(value) : [];
    return callees.flatMap((callee) => (callee.kind === 'body' ? Part.of(callee.definition.result) : []));
  }

  calleesOf(call: ExpressionOf<'call'>): Callee[] {
    const named = calleeOf(call);
    return named ? [this.linker.calleeOf(named)] : this.calleesThrough(call.operands[0]);
  }

  private calleesThrough(pointer: Expression): Callee[] {
    return this.functionsOf(pointer).map((object) => this.linker.calleeOf(object, true));
  }

  private solve(): void {
    do {
      this.hasGrown = false;
      // The list grows as functions are entered.
      for (const rule of this.rules) rule();
    } while (this.hasGrown);
    for (const source of this.sources.splice(0)) for (const target of this.targetsOf(source)) this.targets.add(target);
  }

  private enter(definition: Definition): void {
    if (this.calls.has(definition)) return;
    this.calls.set(definition, new Set());
    this.once(() => visitStatement(definition.body, this.visitor(definition)));
    if (definition.origin === 'input') for (const object of definition.body.objects) this.makeArbitrary(object);
  }

  /** Does the work in its turn, so that a long chain of calls or initialisers does not nest. */
  private once(work: () => void): void {
    let isDone = false;
    this.rules.push(() => {
      if (!isDone) work();
      isDone = true;
    });
  }

  private visitor(owner: Definition | undefined): Visitor {
    // A function that is only called by its name needs no address.
    const named = new Set<Expression>();
    return {
      statement: (statement) => {
        if (statement.kind === 'declare' && !statement.initialiser) this.makeArbitrary(statement.object);
        else if (statement.kind === 'declare') this.initialise(statement.object, statement.initialiser);
        else if (statement.kind === 'return' && owner)
          this.initialise(owner.result, [{ path: [], value: statement.value }]);
      },
      expression: (expression) => {
        if (named.has(expression)) return false;
        if (expression.kind === 'object') this.mention(original(expression.object));
        else if (expression.kind === 'literal') this.initialise(expression.object, expression.initialiser);
        else if (expression.type.kind === 'pointer' && ['address', 'advance', 'convert'].includes(expression.kind))
          this.sources.push(expression);
        else if (expression.kind === 'call' && owner) {
          this.rules.push(() => this.call(expression, owner));
          if (calleeOf(expression)) named.add(expression.operands[0]);
        } else if (expression.kind === 'assign' && holdsPointers(expression.type))
          this.rules.push(() => this.flow(this.partsOf(expression.operands[0]), expression.operands[1]));
        return true;
      },
    };
  }

  private mention(object: CObject): void {
    if (object.block || this.statics.has(object) || !holdsPointers(object.type)) return;
    this.statics.add(object);
    if (!object.isDefined) this.makeArbitrary(object);
    this.initialise(object, object.initialiser);
    this.once(() => visitInitialiser(object.initialiser, this.visitor(undefined)));
  }

  private initialise(object: CObject, initialiser: Initialiser = []): void {
    for (const { path, value } of initialiser) {
      if (!value || !holdsPointers(value.type)) continue;
      const part = path.reduce<Part>((outer, step) => outer.child(step), Part.of(object));
      this.rules.push(() => this.flow([part], value));
    }
  }

  private call(call: ExpressionOf<'call'>, caller: Definition): void {
    tick();
    for (const callee of this.calleesOf(call)) {
      if (callee.kind === 'builtin') this.builtin(callee.builtin, call);
      if (callee.kind !== 'body') continue;
      const { definition } = callee;
      const { parameters } = definition;
      this.enter(definition);
      this.calls.get(caller)?.add(definition);
      if (!parameters.some(({ type }) => holdsPointers(type))) continue;
      const given = argumentsFor(
        call,
        parameters.map(({ type }) => type),
      );
      for (const [at, parameter] of parameters.entries()) if (given) this.flow([Part.of(parameter)], given[at]);
    }
  }

  private builtin(builtin: Builtin, call: ExpressionOf<'call'>): void {
    const { threadResult } = this;
    const given = argumentsFor(call, prototypeOf(builtin, this.model).parameters);
    this.builtins.add(builtin);
    if (builtin === 'pthread_create') this.creations.add(call);
    if (!given) return;
    if (builtin === 'memcpy' || builtin === 'memmove') {
      const [targets, sources] = given.slice(0, 2).map((pointer) => this.pointees(pointer).map(innermostOf));
      for (const target of targets) for (const source of sources) this.copy(target, source);
    } else if (builtin === 'pthread_exit') this.flow([threadResult], given[0]);
    else if (builtin === 'pthread_join')
      for (const part of this.pointees(given[1])) this.copy(part.viewedAs(threadResult.type) ?? part, threadResult);
    else if (builtin === 'pthread_create')
      for (const callee of this.calleesThrough(given[2])) {
        if (callee.kind !== 'body') continue;
        const { definition } = callee;
        this.enter(definition);
        this.routines.add(definition);
        this.flow(
          definition.parameters.slice(0, 1).map((parameter) => Part.of(parameter)),
          given[3],
        );
        this.copy(threadResult, Part.of(definition.result));
      }
  }

  private flow(parts: readonly Part[], value: Expression): void {
    for (const part of parts)
      if (part.type.kind === 'pointer') this.add(part, this.targetsOf(value));
      else if (holdsPointers(part.type)) for (const source of this.holdersOf(value)) this.copy(part, source);
  }

  private copy(to: Part, from: Part): void {
    if (!holdsPointers(to.type) || !areAlike(to.type, from.type)) return;
    const sources = from.leaves();
    for (const [at, leaf] of to.leaves().entries()) this.add(leaf, this.held.get(sources[at]) ?? []);
  }

  private makeArbitrary(object: CObject): void {
    if (!holdsPointers(object.type)) return;
    for (const leaf of Part.of(object).leaves()) if (leaf.type.kind === 'pointer') this.add(leaf, ['arbitrary']);
  }

  private add(holder: Part, targets: Iterable<Target>): void {
    for (const target of targets) {
      const known = cached(this.held, holder, () => new Set());
      tick();
      this.hasGrown ||= !known.has(target);
      known.add(target);
      this.targets.add(target);
    }
  }
}
