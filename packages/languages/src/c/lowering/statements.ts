import { cached, reference, tick } from '@moped/system';
import type { Point, Way } from '../../program/form.js';
import { Part } from '../memory/parts.js';
import { cellFieldsOf } from '../memory/storage.js';
import { constant } from '../typing/conversions.js';
import {
  type Block,
  type CObject,
  type Declaration,
  type Definition,
  type Evaluation,
  type Expression,
  type Label,
  liesWithin,
  type Site,
  type Statement,
} from '../typing/tree.js';
import { isWatched, overwrite } from './access.js';
import { assertionIn } from './expanded-asserts.js';
import { ExpressionLowering } from './expressions.js';
import type { Value } from './holdings.js';
import { Activation, beginLifetimes, endLifetimes, forget, indeterminate, startsArbitrary } from './lifetimes.js';
import { initialise, setLengths, wholeOf } from './locations.js';
import type { Lowering, Program } from './program.js';
import { Steps } from './steps.js';
import { any, isWithin, NO, not, stored, YES } from './terms.js';

/** Where `break` or `continue` leads, and the block that lies in. */
interface Exit {
  readonly point: Point;
  readonly block: Block;
}

/** Turns a function into steps. */
export class FunctionLowering implements Lowering {
  readonly steps: Steps;
  private readonly expressions = new ExpressionLowering(this);
  private readonly activation: Activation;
  private readonly points = new Map<Label, Point>();
  private readonly pointedTo = new Map<Block, CObject[]>();
  private block: Block;
  private exits: { readonly break?: Exit; readonly continue?: Exit } = {};
  private loops = 0;
  private isAfterLabel = false;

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
    const { body, parameters, start, name, result } = definition;
    const moved = parameters.filter((each) => !program.storage.isInFrame(each));
    // Until the first step has moved them, the parameters' names stand for the variables in which they arrive.
    const visible = moved.reduce<Site['visible']>(
      (outer, each) => ({ name: each.name, binding: { kind: 'object', object: program.arrivalOf(each) }, outer }),
      start.visible,
    );
    steps.begin({ ...start, visible }, true);
    this.activation.begin();
    for (const parameter of moved)
      overwrite(
        this,
        wholeOf(this, parameter),
        program.passing(parameter).map((cell) => reference(cell)),
      );
    this.enter([body]);
    steps.settle();
    for (const item of body.items) this.statement(item);
    steps.begin(body.end, true);
    this.return(name === 'main' && result.type.kind === 'integer' ? constant(0n, result.type, body.end.at) : undefined);
    return steps;
  }

  value(expression: Expression): Value {
    return this.expressions.value(expression);
  }

  statements(block: Block, last: Evaluation | undefined): Value {
    return this.steps.nested(() => {
      const outer = this.open(block);
      if (last) this.steps.begin(last);
      const value = last ? this.value(last.value) : [];
      const targets = last?.value.type.kind === 'pointer' ? this.program.pointsTo.targetsOf(last.value) : undefined;
      this.block = outer;
      return endLifetimes(this, block.objects, { value, targetsAt: () => targets });
    });
  }

  /** May the present statement run more than once in a call? */
  private get mayRepeat(): boolean {
    return this.loops > 0 || this.isAfterLabel;
  }

  unwind(): void {
    endLifetimes(this, this.objectsBetween(this.block, undefined));
  }

  /** Lowers the block's statements, and gives the block around it. */
  private open(block: Block): Block {
    const outer = this.block;
    this.block = block;
    this.enter([block]);
    for (const item of block.items) this.statement(item);
    return outer;
  }

  /** Begins the lifetimes of these blocks' locals. Those whose declaration a jump may pass over get any value now. */
  private enter(blocks: readonly Block[], label?: Label): void {
    if (blocks.every(({ objects }) => objects.length === 0)) return;
    for (const block of blocks) beginLifetimes(this, block.objects);
    const skipped = this.skippable(blocks, label);
    for (const object of skipped) forget(this, object);
    if (skipped.length > 0 && !label) this.steps.settle();
  }

  private skippable(blocks: readonly Block[], label?: Label): CObject[] {
    const isBefore = ({ at }: CObject) => label?.site !== undefined && at.start <= label.site.at.start;
    return blocks
      .flatMap(({ objects, hasLabel }) => (hasLabel ? objects : objects.filter(isBefore)))
      .filter((object) => !object.role && (this.mayRepeat || !startsArbitrary(this, object)));
  }

  private statement(statement: Statement): void {
    const { steps } = this;
    tick(8);
    if ('at' in statement) steps.begin(statement, statement.kind === 'empty');
    switch (statement.kind) {
      case 'block': {
        const outer = this.open(statement);
        steps.begin(statement.end, true);
        endLifetimes(this, statement.objects);
        steps.settle();
        this.block = outer;
        break;
      }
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
        this.cross(statement.label);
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
    this.isAfterLabel = true;
  }

  private declare({ object, initialiser, lengths, at }: Declaration): void {
    const { steps, expressions } = this;
    if (!initialiser) {
      if (this.mayRepeat || !startsArbitrary(this, object)) forget(this, object);
      steps.settle();
      if (lengths) steps.atLeastOne(() => setLengths(this, object, lengths));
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
    const fields = results.length > 0 ? cellFieldsOf(part) : [];
    const targetsAt = (cell: number) =>
      fields[cell]?.union ? undefined : program.pointsTo.held.get(fields[cell]?.leaf);
    const value = endLifetimes(this, ending, evaluated && { value: evaluated, targetsAt });
    this.activation.end();
    steps.return(
      results.map((target, cell) => ({
        target,
        value: evaluated ? stored(value[cell], target) : indeterminate(fields[cell]),
      })),
    );
  }

  private if(statement: Statement & { kind: 'if' }): void {
    const { steps } = this;
    const { arms, otherwise } = statement;
    const asserted = assertionIn(this.program, statement);
    if (asserted) {
      this.statement({ ...arms[0], kind: 'evaluate', value: asserted });
      return;
    }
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
    // A label names the test of a `while`, but no part of the body of a `do`.
    if (!testsFirst) steps.place({});
    steps.placeTarget(head);
    this.loops++;
    if (testsFirst) this.test(test, first, end);
    steps.place(first);
    this.exits = { break: { point: end, block }, continue: { point: again, block } };
    this.statement(body);
    this.exits = exits;
    steps.place(again);
    if (next) this.statement({ ...next, kind: 'evaluate' });
    if (testsFirst) steps.jump(head);
    else this.test(test, head, end);
    steps.place(end);
    this.loops--;
  }

  private switch(statement: Statement & { kind: 'switch' }): void {
    const { steps, exits, block } = this;
    const [value] = this.value(statement.value);
    const end: Point = {};
    const conditions = statement.cases.map(({ range }) => (range ? isWithin(value, ...range) : NO));
    const otherwise = not(any(conditions));
    // A case within a block that has locals is reached by way of a step that gives them their beginning.
    const detours = statement.cases.map(({ label }): Point | undefined => {
      const blocks = this.blocksBetween(label.block as Block, block);
      const hasWatched =
        this.program.hasThreads && blocks.some(({ objects }) => objects.some((object) => isWatched(this, object)));
      return hasWatched || this.skippable(blocks, label).length > 0 ? {} : undefined;
    });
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
      this.cross(label);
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

  /** Ends the lifetimes that a jump leaves, and begins those that it enters. */
  private cross(label: Label): void {
    const target = label.block as Block;
    let common = this.block;
    while (!liesWithin(target, common)) common = common.outer as Block;
    endLifetimes(this, this.objectsBetween(this.block, common));
    this.enter(this.blocksBetween(target, common), label);
  }

  /** The inner block and all around it, up to but without the outer one. */
  private blocksBetween(inner: Block, outer: Block | undefined): Block[] {
    const blocks: Block[] = [];
    for (let block: Block | undefined = inner; block && block !== outer; block = block.outer) blocks.push(block);
    return blocks;
  }

  /** Of their locals, those that something may point to. The others end without a trace. */
  private objectsBetween(inner: Block, outer: Block | undefined): CObject[] {
    const { residences } = this.program.storage;
    return this.blocksBetween(inner, outer).flatMap((block) =>
      cached(this.pointedTo, block, () => block.objects.filter((object) => residences.isPointedTo(object))),
    );
  }

  private pointOf(label: Label): Point {
    return cached(this.points, label, () => ({}));
  }
}
