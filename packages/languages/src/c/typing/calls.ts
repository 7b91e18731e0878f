import { counted } from '../../program/reporter.js';
import type * as c from '../grammar/tree.js';
import { constantOf } from './constants.js';
import { Mistake, requireConstant, type Typing } from './context.js';
import { assigned, constant, converted, outside, rvalue } from './conversions.js';
import { assignment, prefix } from './operators.js';
import type { Expression } from './tree.js';
import { areCompatible, type CType, pathToMember, sizeOf, spell, unqualified, VOID } from './types.js';

type Call = c.Expression & { kind: 'call' };

export function callOf(context: Typing, syntax: Call): Expression {
  const { model, scopes } = context;
  const { callee: written, at } = syntax;
  const name = written.kind === 'name' ? written.token : undefined;
  const special = name?.text.startsWith('__') ? specialForm(context, name.text, syntax) : undefined;
  if (special) return special;
  const object = name && !scopes.lookUp(name.text) ? context.undeclared(name) : undefined;
  const callee = rvalue(
    model,
    object ? { kind: 'object', object, type: object.type, at: written.at } : context.expression(written),
  );
  const type = callee.type.kind === 'pointer' ? callee.type.target : callee.type;
  if (type.kind !== 'function')
    throw new Mistake(written.at, `this has the type '${spell(callee.type)}', and is no function`);
  const { parameters, isVariadic, result } = type;
  const { length } = syntax.operands;
  if (parameters && (length < parameters.length || (length > parameters.length && !isVariadic))) {
    const wanted = `${isVariadic ? 'at least ' : ''}${counted(parameters.length, 'argument')}`;
    throw new Mistake(at, `${name ? `'${name.text}'` : 'this function'} takes ${wanted}, but is given ${length}`);
  }
  if (sizeOf(result) === undefined) throw new Mistake(at, `the result's type '${spell(result)}' is not defined`);
  const given = syntax.operands.map((_, position) => {
    const value = rvalue(model, context.expression(valueAt(syntax, position)));
    if (value.type.kind === 'void') throw new Mistake(value.at, 'this argument has no value');
    const declared = parameters?.[position];
    if (declared) return assigned(context, value, declared);
    return value.type.kind === 'integer' ? converted(value, model.promoted(value.type)) : value;
  });
  return { kind: 'call', operands: [callee, ...given], type: result, at };
}

/** GCC's built-in functions that are no functions: they take types, or their own type depends on their arguments. */
function specialForm(context: Typing, name: string, syntax: Call): Expression | undefined {
  const { model } = context;
  const { at } = syntax;
  const operand = (position: number) => context.expression(valueAt(syntax, position));
  const value = (position: number) => rvalue(model, operand(position));
  const type = (position: number): CType => {
    const given = syntax.operands[position];
    if (given?.kind !== 'type name') throw new Mistake(given?.at ?? at, `'${name}' needs a type here`);
    return context.typeOf(given);
  };
  const truth = (holds: boolean) => constant(BigInt(holds), model.int, at);
  switch (name) {
    case '__builtin_expect':
      return converted(value(0), model.integer('long'));
    case '__builtin_constant_p':
      return truth(constantOf(value(0)) !== undefined);
    case '__builtin_types_compatible_p':
      return truth(areCompatible(unqualified(type(0)), unqualified(type(1)), true));
    case '__builtin_choose_expr':
      return operand(requireConstant(context, valueAt(syntax, 0), 'this condition') ? 1 : 2);
    case '__builtin_offsetof':
      return constant(BigInt(designated(context, type(0), valueAt(syntax, 1)).offset), model.sizeType, at);
    case '__builtin_object_size':
      return converted(constant(-1n, model.int, at), model.sizeType);
    case '__builtin_va_arg':
      return outside("'va_arg'", [], type(1), at);
    // Until an argument is taken, these change nothing that a program can see.
    case '__builtin_va_start':
    case '__builtin_va_copy':
    case '__builtin_va_end':
      return converted(truth(false), VOID);
    case '__atomic_load_n':
      return rvalue(model, prefix(context, '*', operand(0), at));
    case '__atomic_store_n':
      return converted(assignment(context, '=', prefix(context, '*', operand(0), at), value(1), at), VOID);
    default:
      return undefined;
  }
}

function valueAt({ operands, at }: Call, position: number): c.Expression {
  const given = operands[position];
  if (!given || given.kind === 'type name')
    throw new Mistake(given?.at ?? at, `argument ${position + 1} must be a value`);
  return given;
}

/** The part that the second argument of `offsetof` names, such as `a.b[2]`. */
function designated(context: Typing, whole: CType, syntax: c.Expression): { type: CType; offset: number } {
  if (syntax.kind === 'subscript') {
    const { type, offset } = designated(context, whole, syntax.left);
    const index = Number(requireConstant(context, syntax.right, "an index in 'offsetof'"));
    if (type.kind === 'array') return { type: type.element, offset: offset + index * (sizeOf(type.element) ?? 0) };
  }
  const outer = syntax.kind === 'member' ? designated(context, whole, syntax.operand) : { type: whole, offset: 0 };
  const name = syntax.kind === 'member' ? syntax.name : syntax.kind === 'name' ? syntax.token : undefined;
  const path = name && pathToMember(outer.type, name.text);
  if (!path) throw new Mistake(syntax.at, `'${spell(outer.type)}' has no such member`);
  return path.reduce(({ offset }, member) => ({ type: member.type, offset: offset + member.offset }), outer);
}
