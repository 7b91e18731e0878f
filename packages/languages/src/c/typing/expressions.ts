import { suggest } from '../../text/suggestions.js';
import type * as c from '../grammar/tree.js';
import type { CToken, Place } from '../preprocessing/tokens.js';
import { includeHint } from '../standard-names.js';
import { callOf } from './calls.js';
import { constantOf } from './constants.js';
import { Mistake, type Typing, Undeclared } from './context.js';
import { constant, conversion, outside, rvalue, tested } from './conversions.js';
import { initialiserOf } from './initialisers.js';
import { characterOf, numberOf, stringOf } from './literals.js';
import { assignment, binary, conditional, increment, prefix, subscript } from './operators.js';
import { type CObject, type Expression, type Initialiser, isDesignation } from './tree.js';
import {
  alignOf,
  areCompatible,
  type CType,
  hasVariableLength,
  membersOf,
  pathToMember,
  qualified,
  sizeOf,
  spell,
  VOID,
} from './types.js';
import { arrayIn, variableSizeOf } from './variable-arrays.js';

const FUNCTION_NAMES = ['__func__', '__FUNCTION__', '__PRETTY_FUNCTION__'];
const CHAINS = { '&&': 'and', '||': 'or' } as const;

export function typeExpression(context: Typing, syntax: c.Expression): Expression {
  const { model } = context;
  const { at } = syntax;
  const value = (operand: c.Expression) => rvalue(model, context.expression(operand));
  switch (syntax.kind) {
    case 'name':
      return named(context, syntax.token);
    case 'number':
      return numberOf(model, syntax.token);
    case 'character':
      return characterOf(model, syntax.token);
    case 'string':
      return stringOf(model, syntax.tokens, at);
    case 'prefix':
      if (syntax.operator === '&&') return outside('the address of a label', [], model.pointerTo(VOID), at);
      return prefix(context, syntax.operator, context.expression(syntax.operand), at);
    case 'postfix':
      return increment(context, syntax.operator, context.expression(syntax.operand), true, at);
    case 'binary': {
      const { text } = syntax.operator;
      if (/^(=|[-+*/%&^|]=|<<=|>>=)$/.test(text))
        return assignment(context, text, context.expression(syntax.left), value(syntax.right), at);
      return binary(model, text, value(syntax.left), value(syntax.right), at);
    }
    case 'chain': {
      const operands = syntax.operands.map(value);
      if (syntax.operator === ',') return { kind: 'comma', operands, type: operands[operands.length - 1].type, at };
      return {
        kind: CHAINS[syntax.operator],
        operands: operands.map((each) => tested(model, each)),
        type: model.int,
        at,
      };
    }
    case 'conditional': {
      const [test, first, second] = syntax.operands.map((operand) => operand && value(operand)) as Expression[];
      return first ? conditional(model, test, first, second, at) : withDefault(context, test, second, at);
    }
    case 'subscript':
      return subscript(model, context.expression(syntax.left), context.expression(syntax.right), at);
    case 'member': {
      const operand = context.expression(syntax.operand);
      const isPointer = operand.type.kind === 'pointer' || operand.type.kind === 'array';
      if (isPointer !== syntax.isArrow && (isPointer || operand.type.kind === 'record'))
        throw new Mistake(
          syntax.name,
          `'${spell(operand.type)}' is ${isPointer ? 'a' : 'no'} pointer`,
          `write '${isPointer ? '->' : '.'}'`,
        );
      return memberOf(context, syntax.isArrow ? prefix(context, '*', operand, operand.at) : operand, syntax.name, at);
    }
    case 'call':
      return callOf(context, syntax);
    case 'cast': {
      const [type, operand] = [context.typeOf(syntax.type), value(syntax.operand)];
      const result = conversion(operand, type);
      if (!result) throw new Mistake(at, `'${spell(operand.type)}' cannot be cast to '${spell(type)}'`);
      return { ...result, at };
    }
    case 'measure':
      return measure(context, syntax);
    case 'compound literal': {
      const { type, initialiser } = initialiserOf(context, context.typeOf(syntax.type), syntax.initialiser);
      return literal(context, type, initialiser, at);
    }
    case 'statements':
      return context.statementExpression(syntax.block, at);
    case 'generic': {
      const { type } = value(syntax.operand);
      const chosen =
        syntax.associations.find((each) => each.type && areCompatible(context.typeOf(each.type), type, true)) ??
        syntax.associations.find((each) => !each.type);
      if (!chosen) throw new Mistake(at, `'_Generic' has no case for '${spell(type)}'`);
      return context.expression(chosen.value);
    }
  }
}

function named({ scopes, model }: Typing, token: CToken): Expression {
  const { text } = token;
  const binding = scopes.lookUp(text);
  if (binding?.kind === 'object') {
    const { object } = binding;
    object.isUsed = true;
    return object.holdsArray ? arrayIn(object, token) : { kind: 'object', object, type: object.type, at: token };
  }
  if (binding?.kind === 'enumerator') return constant(binding.value, binding.type, token);
  if (binding) throw new Mistake(token, `'${text}' is a type, and has no value`);
  if (FUNCTION_NAMES.includes(text))
    return stringOf(model, [{ ...token, text: `"${scopes.owner?.name ?? ''}"` }], token);
  throw new Undeclared(token, includeHint(text) ?? suggest(text, scopes.names()));
}

function memberOf(context: Typing, given: Expression, name: CToken, at: Place): Expression {
  const { type } = given;
  const path = pathToMember(type, name.text);
  if (type.kind === 'record' && !type.record.layout) throw new Mistake(name, `'${spell(type)}' is not defined`);
  if (!path) {
    const known = membersOf(type).flatMap((member) => member.name ?? []);
    throw new Mistake(name, `'${spell(type)}' has no member '${name.text}'`, suggest(name.text, known));
  }
  // A struct that is only a value, such as a call's result, is first put into an object.
  return path.reduce<Expression>(
    (record, member) => ({ kind: 'member', operands: [record], member, type: qualified(member.type, record.type), at }),
    isDesignation(given) ? given : literal(context, type, [{ path: [], value: given }], given.at),
  );
}

/** An object without a name, which lasts as long as the enclosing block. */
function literal(
  { scopes: { block, owner } }: Typing,
  type: CType,
  initialiser: Initialiser,
  at: Place,
): Expression & { object: CObject } {
  const object: CObject = { name: `(${spell(type)}){…}`, type, at, block, owner, isDefined: true, role: 'literal' };
  if (sizeOf(type) === undefined) throw new Mistake(at, `the size of '${spell(type)}' is not known`);
  if (!block) return { kind: 'object', object: { ...object, initialiser }, type, at };
  block.objects.push(object);
  return { kind: 'literal', object, initialiser, type, at };
}

/** GCC's `test ?: otherwise`, which evaluates the test once. */
function withDefault(context: Typing, test: Expression, otherwise: Expression, at: Place): Expression {
  const { model } = context;
  if (constantOf(test) !== undefined) return conditional(model, test, test, otherwise, at);
  const saved = literal(context, test.type, [{ path: [], value: test }], test.at);
  return conditional(model, rvalue(model, saved), rvalue(model, { ...saved, kind: 'object' }), otherwise, at);
}

function measure(context: Typing, { operator, operand, at }: c.Expression & { kind: 'measure' }): Expression {
  const { sizeType } = context.model;
  const typed = operand.kind === 'type name' ? { type: context.typeOf(operand) } : context.expression(operand);
  const { type } = typed;
  if ('member' in typed && typed.member.isBitField)
    throw new Mistake(at, `'${operator}' cannot be applied to a bit-field`);
  if (operator !== 'sizeof') return constant(BigInt(alignOf(type)), sizeType, at);
  if (hasVariableLength(type)) return variableSizeOf(context.model, 'kind' in typed ? typed : undefined, at);
  const size = sizeOf(type);
  if (size === undefined) throw new Mistake(at, `the size of '${spell(type)}' is not known`);
  return constant(BigInt(size), sizeType, at);
}
