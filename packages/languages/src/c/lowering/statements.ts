import { cached, reference, tick } from '@moped/system';
import type { Point, Way } from '../../program/form.js';
import { Part } from '../memory/parts.js';
import { fieldsOf } from '../memory/storage.js';
import {
  type Block,
  type CObject,
  type Definition,
  type Evaluation,
  type Expression,
  type Label,
  liesWithin,
  type Site,
  type Statement,
} from '../typing/tree.js';
import { overwrite } from './access.js';
import { ExpressionLowering } from './expressions.js';
import { Activation, beginLifetimes, endLifetimes, forget, indeterminate, startsArbitrary } from './lifetimes.js';
import { initialise, wholeOf } from './locations.js';
import type { Context, Program } from './program.js';
import { Steps, type Value } from './steps.js';
import { any, isWithin, NO, not, stored, YES } from './terms.js';

/** Where `break` or `continue` leads, and the block that lies in. */
interface Exit {
  readonly point: Point;
  readonly block: Block;
}

/** Turns a function into steps. */
export class FunctionLowering implements Context {
  readonly steps: Steps;
  private readonly expressions = new ExpressionLowering(this);
  private readonly activation: Activation;
  private readonly points = new Map<Label, Point>();
  private block: Block;
  private exits: { readonly break?: Exit; readonly continue?: Exit } = {};
  /** After a label, as within a loop, a declaration may be reached more than once in a call. */
  private hasLabel = false;

  constructor(
    readonly program: Program,
    private readonly definition: Definition,
  ) {
    this.steps = new Steps(program.storage, definition, definition.start);
    this.activation = new Activation(this, definition, program.storage.residences.escapingOf(definition));
    this.block = definition.body;
  }

  lower(): Steps {
    const { steps, definition, program } = this;
    const { body, parameters, start } = definition;
    steps.begin(start, true);
    this.activation.begin();
    beginLifetimes(this, body.objects);
    for (const parameter of parameters.filter((each) => !program.storage.isInFrame(each)))
      overwrite(
        this,
        wholeOf(this, parameter),
        program.passing(parameter).map((cell) => reference(cell)),
      );
    steps.settle();
    for (const item of body.items) this.statement(item);
    steps.begin(body.end, true);
    this.return(undefined);
    return steps;
  }

  value(expression: Expression): Value {
    return this.expressions.value(expression);
  }

  statements(block: Block, last: Evaluation | undefined): Value {
    return this.steps.nested(() =>
      this.within(block, () => {
        if (!last) return [];
        this.steps.begin(last);
        return this.value(last.value);
      }),
    );
  }

  unwind(): void {
    endLifetimes(this, this.objectsBetween(this.block, undefined));
  }

  /** Lowers the block's statements, and then what else belongs to it. */
  private within(block: Block, last?: () => Value): Value {
    const { steps } = this;
    const outer = this.block;
    this.block = block;
    beginLifetimes(this, block.objects);
    for (const item of block.items) this.statement(item);
    const value = last?.() ?? [];
    if (!last) steps.begin(block.end, true);
    endLifetimes(this, block.objects);
    if (!last) steps.settle();
    this.block = outer;
    return value;
  }

  private statement(statement: Statement): void {
    const { steps } = this;
    tick(8);
    if ('at' in statement) steps.begin(statement, statement.kind === 'empty');
    switch (statement.kind) {
      case 'block':
        this.within(statement);
        break;
      case 'label':
        this.label(statement.label);
        break;
      case 'empty':
        if (steps.needsStep) steps.end();
        break;
      case 'evaluate':
        steps.atLeastOne(() => this.expressions.discard(statement.value));
        break;
      case 'declare':
        this.declare(statement);
        break;
      case 'return':
        this.return(statement.value);
        break;
      case 'goto':
        this.cross(statement, statement.label);
        steps.branch([{ condition: YES, to: this.pointOf(statement.label) }]);
        break;
      case 'break':
      case 'continue': {
        const { point, block } = this.exits[statement.kind] as Exit;
        endLifetimes(this, this.objectsBetween(this.block, block));
        steps.jump(point);
        break;
      }
      case 'if':
        this.if(statement);
        break;
      case 'loop':
        this.loop(statement);
        break;
      case 'switch':
        this.switch(statement);
    }
  }

  private label(label: Label): void {
    const { steps } = this;
    const site = label.site as Site;
    steps.place(this.pointOf(label));
    steps.begin(site, true);
    if (label.name === undefined) return;
    steps.label(label.name);
    this.hasLabel = true;
  }
  private declare({ object, initialiser, at }: Statement & { kind: 'declare' }): void {
    const { steps, expressions } = this;
    if (!initialiser) {
      if (this.exits.continue || this.hasLabel || !startsArbitrary(this, object)) forget(this, object);
      steps.settle();
      return;
    }
    const [{ path = [], value = undefined } = {}] = initialiser;
    const isPlain = initialiser.length === 1 && path.length === 0 && value;
    steps.atLeastOne(() => {
      if (!isPlain || !expressions.assignsResult({ kind: 'object', object, type: object.type, at }, value))
        initialise(this, object, initialiser);
    });
  }

  private return(given: Expression | undefined): void {
    const { steps, program, definition } = this;
    const { results } = program.signatureOf(definition);
    const part = Part.of(definition.result);
    const evaluated = given && this.value(given);
    if (definition === program.entry && program.hasThreads) {
      steps.command({ kind: 'halt', amongThreads: true, returns: true });
      return;
    }
    const isLast = definition === program.entry && !program.storage.residences.isCalled(definition);
    const ending = isLast ? [] : this.objectsBetween(this.block, undefined);
    const value = endLifetimes(this, ending, evaluated && { part, value: evaluated });
    this.activation.end();
    const cells = evaluated
      ? []
      : fieldsOf(part).flatMap((field) => Array(field.leaf.count).fill(indeterminate(field)));
    steps.return(
      results.map((target, cell) => ({ target, value: evaluated ? stored(value[cell], target) : cells[cell] })),
    );
  }

  private if({ arms, otherwise }: Statement & { kind: 'if' }): void {
    const { steps } = this;
    const end: Point = {};
    for (const arm of arms) {
      const [yes, no]: Point[] = [{}, {}];
      this.test(arm, yes, no);
      steps.place(yes);
      this.statement(arm.body);
      steps.jump(end);
      steps.place(no);
    }
    if (otherwise) this.statement(otherwise);
    steps.place(end);
  }

  private loop({ test, testsFirst, body, next }: Statement & { kind: 'loop' }): void {
    const { steps, exits, block } = this;
    const [head, first, again, end]: Point[] = [{}, {}, {}, {}];
    steps.begin(test);
    steps.placeTarget(head);
    this.exits = { break: { point: end, block }, continue: { point: again, block } };
    if (testsFirst) this.test(test, first, end);
    steps.place(first);
    this.statement(body);
    steps.place(again);
    if (next) this.statement({ ...next, kind: 'evaluate' });
    if (testsFirst) steps.jump(head);
    else this.test(test, head, end);
    steps.place(end);
    this.exits = exits;
  }

  private switch(statement: Statement & { kind: 'switch' }): void {
    const { steps, exits, block } = this;
    const [value] = this.value(statement.value);
    const end: Point = {};
    const conditions = statement.cases.map(({ range }) => (range ? isWithin(value, ...range) : NO));
    const otherwise = not(any(conditions));
    // A case within a block that has locals is reached by way of a step that gives them their beginning.
    const detours = statement.cases.map(({ label }): Point | undefined =>
      this.objectsSkipped(statement, label).length > 0 ? {} : undefined,
    );
    const ways: Way[] = statement.cases.map(({ range, label }, at) => ({
      condition: range ? conditions[at] : otherwise,
      to: detours[at] ?? this.pointOf(label),
    }));
    steps.branch(statement.cases.every(({ range }) => range) ? [...ways, { condition: otherwise, to: end }] : ways);
    for (const [at, { label }] of statement.cases.entries()) {
      const detour = detours[at];
      if (!detour) continue;
      steps.place(detour);
      steps.begin(label.site as Site, true);
      this.cross(statement, label);
      steps.jump(this.pointOf(label));
    }
    this.exits = { ...exits, break: { point: end, block } };
    this.statement(statement.body);
    this.exits = exits;
    steps.place(end);
  }

  private test(test: Evaluation, yes: Point, no: Point): void {
    this.steps.begin(test);
    this.expressions.branch(test.value, yes, no, test.at);
  }

  /** Ends the lifetimes that a jump leaves. The locals whose declarations it skips get any value. */
  private cross(from: Site, label: Label): void {
    const target = label.block as Block;
    let common = this.block;
    while (!liesWithin(target, common)) common = common.outer as Block;
    endLifetimes(this, this.objectsBetween(this.block, common));
    beginLifetimes(this, this.objectsBetween(target, common));
    for (const object of this.objectsSkipped(from, label)) forget(this, object);
  }

  /** The locals whose declarations a jump passes over, unless they have any value already. */
  private objectsSkipped({ visible: here }: Site, { site }: Label): CObject[] {
    const inScope = new Set<unknown>();
    for (let each = site?.visible === here ? undefined : here; each; each = each.outer) inScope.add(each);
    const skipped: CObject[] = [];
    for (let each = site?.visible; each && each !== here && !inScope.has(each); each = each.outer)
      if (each.binding.kind === 'object' && each.binding.object.block) skipped.push(each.binding.object);
    tick(inScope.size);
    return skipped.filter(
      (object) =>
        this.exits.continue || !liesWithin(this.block, object.block as Block) || !startsArbitrary(this, object),
    );
  }

  /** Those of the inner block and all around it, up to but without the outer one. */
  private objectsBetween(inner: Block, outer: Block | undefined): CObject[] {
    const objects: CObject[] = [];
    for (let block: Block | undefined = inner; block && block !== outer; block = block.outer)
      objects.push(...block.objects);
    return objects;
  }

  private pointOf(label: Label): Point {
    return cached(this.points, label, () => ({}));
  }
}
