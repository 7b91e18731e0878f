import { InternalError, reference, tick } from '@moped/system';
import type { Condition, Point } from '../../program/form.js';
import { constantOf } from '../typing/constants.js';
import { findPart } from '../typing/traversal.js';
import { type Expression, type ExpressionOf, original, type Update } from '../typing/tree.js';
import { type CType, type IntegerType, isBoolean } from '../typing/types.js';
import { hold, holdLocation, isShared, load, noValue, plainCellOf, store, storeReached, widthsOf } from './access.js';
import { arithmetic, convertInteger } from './arithmetic.js';
import { callValue, isCallInto } from './calls.js';
import type { Value } from './holdings.js';
import { locate, valuesOf } from './locations.js';
import {
  addressOf,
  advance,
  comparePointers,
  distance,
  integerFromPointer,
  pointerFromInteger,
  pointerOf,
} from './pointers.js';
import type { Lowering } from './program.js';
import { all, any, choose, is, minus, not, number, numberOf, truthOf, wrapped, YES } from './terms.js';

/** Evaluates expressions, from left to right. */
export class ExpressionLowering {
  /** The operands of the compound assignment that is being combined, which have been evaluated before. */
  private readonly known = new Map<Expression, Value>();

  constructor(private readonly context: Lowering) {}

  value(expression: Expression): Value {
    const { context } = this;
    const { steps, program } = context;
    const { type, at } = expression;
    tick(4);
    const known =
      this.known.size > 0 && this.known.get(expression.kind === 'previous' ? expression.target : expression);
    if (known) return known;
    switch (expression.kind) {
      case 'constant':
        return [number(expression.value)];

      case 'read': {
        const [read] = expression.operands;
        const cell = plainCellOf(context, read);
        if (!cell) return load(context, locate(context, read), read.type, at);
        return [type.kind === 'integer' ? wrapped(steps.read(cell), type) : steps.read(cell)];
      }
      case 'address':
        if (isUnresolved(expression.operands[0]))
          steps.leave(YES, at, 'the address of a weak symbol that is not defined');
        return [addressOf(context, locate(context, expression.operands[0]), at)];
      case 'convert':
        return this.converted(expression.operands[0], type);
      case 'arithmetic': {
        const [[left], [right]] = valuesOf(context, expression.operands);
        return [arithmetic(context, expression.operator, left, right, type as IntegerType, at)];
      }
      case 'advance': {
        const [[pointer], [count]] = valuesOf(context, expression.operands);
        const moved = pointerOf(context, expression.operands[0], pointer);
        return [
          advance(
            context,
            moved,
            expression.operator === '+' ? count : minus(0, count),
            program.pointsTo.stepOf(type),
            at,
          ),
        ];
      }
      case 'difference': {
        const [left, right] = this.pointers(expression.operands);
        return [distance(context, left, right, program.pointsTo.stepOf(expression.operands[0].type), at)];
      }
      case 'compare':
      case 'not':
      case 'and':
      case 'or':
        return [numberOf(this.truth(expression))];
      case 'comma':
        for (const operand of expression.operands.slice(0, -1)) this.discard(operand);
        return this.value(expression.operands[expression.operands.length - 1]);
      case 'conditional':
        return this.conditional(expression);
      case 'assign':
        return this.assign(expression);
      case 'call':
        return callValue(context, expression);
      case 'statements':
        return context.statements(expression.block, expression.last);
      case 'outside':
        for (const operand of expression.operands) this.discard(operand);
        steps.leave(YES, at, expression.construct);
        return noValue(context, type, at);
      default:
        throw new InternalError('an object is used as a value');
    }
  }

  /** Evaluates it only for its effects. */
  discard(expression: Expression): void {
    const { context } = this;
    if (this.known.has(expression)) return;
    if (expression.kind === 'call') callValue(context, expression, 'unused');
    else if (expression.kind === 'convert' && expression.type.kind === 'void') this.discard(expression.operands[0]);
    else if (expression.kind === 'comma') for (const operand of expression.operands) this.discard(operand);
    else if (expression.kind !== 'assign' || !this.assignsResult(expression.operands[0], expression.operands[1]))
      this.value(expression);
  }

  /** `x = f(…)` takes no step after the return, if `x` is a plain variable. Says if it was one. */
  assignsResult(target: Expression, value: Expression): boolean {
    const { context } = this;
    const call = value.kind === 'convert' ? value.operands[0] : value;
    const [from, to] = [call.type, target.type];
    const areIntegers = from.kind === 'integer' && to.kind === 'integer';
    if (call.kind !== 'call' || target.kind !== 'object' || !(areIntegers || from.kind === to.kind)) return false;
    if (isShared(context, target.object) || context.program.obstacleTo(target.object)) return false;
    if (context.program.storage.isReadOnly(target.object) || !isCallInto(context, call)) return false;
    callValue(context, call, (result) =>
      store(
        context,
        locate(context, target),
        areIntegers ? [convertInteger(result[0], from, to)] : result,
        to,
        target.at,
      ),
    );
    return true;
  }

  /** Ends the step with a test. `&&` and `||` become jumps if their operands need steps of their own. */
  branch(expression: Expression, yes: Point, no: Point, place = expression.at): void {
    const { steps } = this.context;
    if (expression.kind === 'not' && this.branchesWithin(expression.operands[0]))
      this.branch(expression.operands[0], no, yes);
    else if ((expression.kind === 'and' || expression.kind === 'or') && this.branchesWithin(expression)) {
      for (const operand of expression.operands.slice(0, -1)) {
        const next: Point = {};
        this.branch(operand, expression.kind === 'and' ? next : yes, expression.kind === 'and' ? no : next);
        steps.place(next);
      }
      this.branch(expression.operands[expression.operands.length - 1], yes, no);
    } else {
      const condition = this.truth(expression);
      const ways = [
        { condition, to: yes },
        { condition: not(condition), to: no },
      ];
      steps.branch(ways, constantOf(expression) === undefined ? place : undefined);
    }
  }

  truth(expression: Expression): Condition {
    const { context } = this;
    if (expression.kind === 'not') return not(this.truth(expression.operands[0]));
    if (expression.kind === 'and' || expression.kind === 'or') return this.junction(expression);
    if (expression.kind !== 'compare') return truthOf(this.value(expression)[0]);
    const { operator, operands, at } = expression;
    if (operands[0].type.kind === 'pointer') return comparePointers(context, operator, ...this.pointers(operands), at);
    const [[left], [right]] = valuesOf(context, operands);
    return is(left, operator, right);
  }

  private pointers(operands: readonly [Expression, Expression]) {
    const [[left], [right]] = valuesOf(this.context, operands);
    return [pointerOf(this.context, operands[0], left), pointerOf(this.context, operands[1], right)] as const;
  }

  private converted(operand: Expression, to: CType): Value {
    const { context } = this;
    const { type: from, at } = operand;
    if (to.kind === 'void') {
      this.discard(operand);
      return [];
    }
    // As in the old way to write `offsetof`.
    const offset = from.kind === 'pointer' && to.kind === 'integer' ? constantOf(operand) : undefined;
    if (offset !== undefined)
      return [
        isBoolean(to)
          ? number(Number(offset !== 0n))
          : wrapped(
              wrapped(number(offset), { bits: 8 * context.program.model.word, isSigned: true }),
              to as IntegerType,
            ),
      ];
    const [value] = this.value(operand);
    if (from.kind === 'integer')
      return [to.kind === 'integer' ? convertInteger(value, from, to) : pointerFromInteger(context, operand, value)];
    if (to.kind !== 'integer') return [value];
    return [
      isBoolean(to)
        ? numberOf(truthOf(value))
        : wrapped(integerFromPointer(context, pointerOf(context, operand, value), at), to),
    ];
  }

  private junction(expression: ExpressionOf<'and' | 'or' | 'comma'>): Condition {
    const { context } = this;
    const { steps } = context;
    const isAnd = expression.kind === 'and';
    if (this.branchesWithin(expression)) {
      const outcome = steps.temporary(1);
      const end: Point = {};
      for (const operand of expression.operands) {
        const [condition, next] = [this.truth(operand), {}];
        const goesOn = isAnd ? condition : not(condition);
        steps.write(outcome, numberOf(condition));
        steps.branch([
          { condition: goesOn, to: next },
          { condition: not(goesOn), to: end },
        ]);
        steps.place(next);
      }
      steps.place(end);
      return truthOf(reference(outcome));
    }
    // Each half is evaluated under the outcome of the one before, so that a long row does not nest deeply.
    const row = (operands: readonly Expression[]): Condition => {
      if (operands.length === 1) return this.truth(operands[0]);
      const middle = operands.length >> 1;
      const first = row(operands.slice(0, middle));
      const second = steps.under(isAnd ? first : not(first), () => row(operands.slice(middle)));
      return (isAnd ? all : any)([first, second]);
    };
    return row(expression.operands);
  }

  private conditional({ operands: [test, ...branches], type, at }: ExpressionOf<'conditional'>): Value {
    const { context } = this;
    const { steps } = context;
    if (!branches.some((branch) => this.needsSteps(branch))) {
      const condition = this.truth(test);
      const [first, second] = branches.map((branch, side) =>
        steps.under(side ? not(condition) : condition, () => this.value(branch)),
      );
      return first.map((term, cell) => choose(condition, term, second[cell]));
    }
    const [ways, end]: [Point[], Point] = [[{}, {}], {}];
    const widths = widthsOf(context, type, at);
    const results = widths.map(({ bits }) => steps.temporary(bits));
    this.branch(test, ways[0], ways[1]);
    for (const [side, branch] of branches.entries()) {
      steps.place(ways[side]);
      for (const [cell, term] of this.value(branch).entries()) steps.write(results[cell], term);
      steps.jump(end);
    }
    steps.place(end);
    return results.map((result, cell) => wrapped(reference(result), widths[cell]));
  }

  private assign(expression: ExpressionOf<'assign'>): Value {
    const { context } = this;
    const {
      operands: [target, given],
      update,
      at,
    } = expression;
    if (update) return this.update(expression, update);
    const cell = plainCellOf(context, target);
    if (cell) {
      const value = this.value(given);
      context.steps.write(cell, value[0]);
      return value;
    }
    const location = holdLocation(context, locate(context, target));
    const value = hold(context, this.value(given), target);
    store(context, location.release(), value.peek(), target.type, at);
    return value.release();
  }

  /** No call comes between its read and its write, and with an `_Atomic` target no other thread does. */
  private update({ operands: [target, combined], at }: ExpressionOf<'assign'>, { operand, isPostfix }: Update): Value {
    const { context, known } = this;
    const { type } = target;
    const location = holdLocation(context, locate(context, target));
    const evaluate = () => hold(context, this.value(operand), operand);
    const early =
      type.isAtomic || findPart(operand, ({ kind }) => kind === 'call' || kind === 'statements')
        ? evaluate()
        : undefined;
    const old = hold(context, load(context, location.peek(), type, target.at), target);
    const right = early ?? evaluate();
    known.set(operand, right.release()).set(target, old.peek());
    const value = hold(context, this.value(combined), target);
    known.clear();
    const designated = location.release();
    (type.isAtomic ? storeReached : store)(context, designated, value.peek(), type, at);
    const [before, after] = [old.release(), value.release()];
    return isPostfix ? before : after;
  }

  private branchesWithin(expression: Expression): boolean {
    const isJunction = expression.kind === 'and' || expression.kind === 'or';
    return isJunction && expression.operands.some((operand, at) => at > 0 && this.needsSteps(operand));
  }

  /** Might it end the step? Then it cannot be evaluated under a guard. */
  private needsSteps(expression: Expression): boolean {
    const { context } = this;
    const { hasThreads, pointsTo } = context.program;
    const endsStep = (part: Expression) => {
      if (part.kind === 'call' || part.kind === 'statements') return true;
      const isAccess = hasThreads && (part.kind === 'read' || part.kind === 'assign');
      return isAccess && pointsTo.partsOf(part.operands[0]).some(({ object }) => isShared(context, object));
    };
    return context.steps.frame !== undefined && findPart(expression, endsStep) !== undefined;
  }
}

/** The linker makes its address null, unless another file defines it. */
function isUnresolved(designation: Expression): boolean {
  return designation.kind === 'object' && designation.object.isWeak === true && !original(designation.object).isDefined;
}
