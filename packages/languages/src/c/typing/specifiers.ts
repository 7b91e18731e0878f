import { bitsOf, LIMITS, wrap } from '@moped/system';
import type * as c from '../grammar/tree.js';
import type { Place } from '../preprocessing/tokens.js';
import { constantOf } from './constants.js';
import { checkStaticAssertion, Mistake, requireConstant, type Typing } from './context.js';
import { type DeclaredMember, layoutOf } from './data-model.js';
import { findPart } from './traversal.js';
import type { Expression } from './tree.js';
import {
  alignOf,
  type CType,
  hasVariableLength,
  type IntegerType,
  qualified,
  sizeOf,
  spell,
  unqualified,
  VOID,
} from './types.js';

// What specifiers and declarators say about a type.

const NO_TYPE_WORDS = new Set(
  'const volatile restrict _Atomic static extern typedef auto register inline _Noreturn _Thread_local'.split(' '),
);
const INTEGER_WORDS =
  /^(?:(signed|unsigned) )?(char|short(?= int$|$)|long long(?= int$|$)|long(?= int$|$)|__int128|int|)(?: int)?$/;
const FLOATING_WORDS = /^(?:_Complex ?)?(?:float|double|long double|_Float\w+|__float128|)$/;
/** The order in which those two expect the words. */
const WORD_ORDER = ['signed', 'unsigned', '_Complex', 'short', 'long'];
const MODES: Record<string, number | undefined> = { QI: 8, byte: 8, HI: 16, SI: 32, DI: 64, TI: 128 };

/** `isAlone` says that nothing is declared with it, as in `struct s;`. */
export function baseType(context: Typing, { words, type, at }: c.Specifiers, isAlone = false): CType {
  const basic = words.filter((word) => !NO_TYPE_WORDS.has(word));
  if (type && basic.length > 0) throw new Mistake(at, 'two types in one declaration', "is a ';' missing?");
  return qualified(type ? specifiedType(context, type, isAlone) : basicType(context, basic, at), qualifiersIn(words));
}

export function declaredType(context: Typing, base: CType, declarator: c.Declarator, specifiers: c.Specifiers): CType {
  const at = declarator.name ?? specifiers.at;
  if (declarator.derivations.length > LIMITS.nesting) throw new Mistake(at, 'this type is nested too deeply');
  let type = base;
  for (const attribute of specifiers.attributes) type = withAttribute(context, type, attribute);
  for (const attribute of declarator.attributes) type = withAttribute(context, type, attribute);
  return declarator.derivations.reduceRight((inner, derivation) => derived(context, inner, derivation, at), type);
}

export function typeOfName(context: Typing, { specifiers, declarator }: c.TypeName): CType {
  return declaredType(context, baseType(context, specifiers), declarator, specifiers);
}

/** An array or a function is passed as a pointer. */
export function asParameter({ model }: Typing, type: CType): CType {
  return type.kind === 'array'
    ? model.pointerTo(type.element)
    : type.kind === 'function'
      ? model.pointerTo(type)
      : type;
}

/** The largest that the attributes demand. */
export function alignmentIn(context: Typing, attributes: readonly c.Attribute[]): number | undefined {
  if (attributes.length === 0) return undefined;
  const demands = attributes.flatMap(({ name, operand }) => {
    if (name !== 'aligned') return [];
    if (operand?.kind === 'type name') return alignOf(context.typeOf(operand));
    return operand ? Number(requireConstant(context, operand, 'an alignment')) : 16;
  });
  return Math.max(0, ...demands) || undefined;
}

export function hasAttribute(attributes: readonly c.Attribute[], name: string): boolean {
  return attributes.some((attribute) => attribute.name === name);
}

function qualifiersIn(words: readonly string[]) {
  const [isConst, isVolatile, isAtomic] = ['const', 'volatile', '_Atomic'].map((word) => words.includes(word));
  return { isConst, isVolatile, isAtomic };
}

function basicType({ model }: Typing, words: string[], at: Place): CType {
  const rank = (word: string) => WORD_ORDER.indexOf(word) >>> 0;
  const text = words.length === 1 ? words[0] : words.sort((a, b) => rank(a) - rank(b)).join(' ');
  if (text === 'void') return VOID;
  if (text === 'int' || text === '_Bool') return model.integer(text);
  if (text === '__uint128_t') return model.integer('unsigned __int128');
  if (text === '__builtin_va_list')
    return {
      kind: 'opaque',
      name: 'va_list',
      construct: "'va_arg'",
      size: model.word === 8 ? 24 : 4,
      align: model.word,
    };
  const [isInteger, sign, name] = INTEGER_WORDS.exec(text.replace(/signed$/, 'signed int')) ?? [];
  if (isInteger !== undefined)
    return model.integer(sign === 'unsigned' || (sign && name === 'char') ? `${sign} ${name}` : name || 'int');
  if (FLOATING_WORDS.test(text)) return model.floating(text);
  throw new Mistake(at, `'${text}' is not a type`);
}

function specifiedType(context: Typing, specifier: c.TypeSpecifier, isAlone: boolean): CType {
  if (specifier.kind === 'enum') return enumType(context, specifier);
  if (specifier.kind === 'typeof') {
    const { operand } = specifier;
    return operand.kind === 'type name' ? context.typeOf(operand) : context.expression(operand).type;
  }
  if (specifier.kind !== 'typedef name') return recordType(context, specifier, isAlone);
  const binding = context.scopes.lookUp(specifier.name);
  if (binding?.kind !== 'typedef') throw new Mistake(specifier.at, `unknown type '${specifier.name}'`);
  return binding.type;
}

function recordType(
  context: Typing,
  specifier: c.TypeSpecifier & { kind: 'struct' | 'union' },
  isAlone: boolean,
): CType {
  const { scopes } = context;
  const { kind: keyword, members, attributes, packing, at } = specifier;
  const tag = specifier.tag?.text;
  if (tag === undefined && !members) throw new Mistake(at, `expected a tag or '{' after '${keyword}'`);
  const known = tag === undefined ? undefined : members || isAlone ? scopes.own.tags.get(tag) : scopes.tagged(tag);
  const type: CType = known ?? { kind: 'record', record: { keyword, tag } };
  if (type.kind !== 'record' || type.record.keyword !== keyword)
    throw new Mistake(at, `'${tag}' is the tag of another kind of type`);
  if (tag !== undefined && !known) scopes.own.tags.set(tag, type);
  if (!members) return type;
  if (hasAttribute(attributes, 'scalar_storage_order'))
    throw new Mistake(at, "the attribute 'scalar_storage_order' is not supported");
  const fields = declaredMembers(context, members, hasAttribute(attributes, 'packed'));
  if (type.record.layout) throw new Mistake(at, `'${spell(type)}' is defined twice`);
  type.record.layout = layoutOf(type.record, fields, packing, alignmentIn(context, attributes));
  return type;
}

function declaredMembers(
  context: Typing,
  members: readonly (c.Declaration | c.StaticAssertion)[],
  isPacked: boolean,
): DeclaredMember[] {
  const fields: DeclaredMember[] = [];
  const names = new Set<string | undefined>();
  for (const member of members) {
    if (member.kind === 'static assertion') {
      checkStaticAssertion(context, member);
      continue;
    }
    const { specifiers, declarators } = member;
    const base = baseType(context, specifiers);
    const isAnonymous = base.kind === 'record' && !base.record.tag && specifiers.type?.kind !== 'typedef name';
    if (declarators.length === 0 && isAnonymous)
      fields.push({ name: undefined, type: base, isPacked, alignment: undefined });
    for (const declarator of declarators) {
      const [name, at] = [declarator.name?.text, declarator.name ?? declarator.at];
      const type = declaredType(context, base, declarator, specifiers);
      const attributes = [...specifiers.attributes, ...declarator.attributes];
      const size = sizeOf(type.kind === 'array' && type.length === 'unknown' ? type.element : type);
      if (size === undefined || type.kind === 'void' || type.kind === 'function')
        throw new Mistake(at, `a member cannot have the type '${spell(type)}', whose size is not known`);
      if (name !== undefined && names.has(name)) throw new Mistake(at, `there are two members '${name}'`);
      names.add(name);
      const width = declarator.width && Number(requireConstant(context, declarator.width, 'the width of a bit-field'));
      if (width !== undefined && (type.kind !== 'integer' || width > type.bits || width < (name ? 1 : 0)))
        throw new Mistake(at, `a bit-field of type '${spell(type)}' cannot have ${width} bits`);
      const alignment = alignmentIn(context, attributes);
      fields.push({ name, type, width, alignment, isPacked: isPacked || hasAttribute(attributes, 'packed') });
    }
  }
  return fields;
}

/** As in GCC, it is unsigned unless an enumerator is negative. */
function enumType(context: Typing, { tag, enumerators, attributes, at }: c.TypeSpecifier & { kind: 'enum' }): CType {
  const { model, scopes } = context;
  /** What an enum is taken for until it is defined. */
  const forward = model.integer('unsigned int');
  if (!enumerators) {
    const known = tag && scopes.tagged(tag.text);
    if (known && known.kind !== 'integer') throw new Mistake(at, `'${tag.text}' is the tag of another kind of type`);
    if (tag && !known) scopes.own.tags.set(tag.text, forward);
    return known ?? forward;
  }
  const earlier = tag && scopes.own.tags.get(tag.text);
  if (earlier && earlier !== forward) throw new Mistake(at, `the tag '${tag.text}' is defined twice`);
  const names = new Map<bigint, string>();
  const holding = (low: bigint, high: bigint, least: number) => {
    const isSigned = low < 0n;
    const bits = bitsOf({ low: 0n, high: high > ~low ? high : ~low }) + Number(isSigned);
    const type = model.integerOf({ bits: Math.max(bits, least), isSigned });
    if (!type || type.bits > 64) throw new Mistake(at, 'the values of this enum fit no type');
    return type;
  };
  const large: { type: IntegerType }[] = [];
  let [next, low, high] = [0n, 0n, 0n];
  for (const { name, value: given } of enumerators) {
    const value = given ? requireConstant(context, given, 'the value of an enumerator') : next;
    if (scopes.own.names.has(name.text)) throw new Mistake(name, `'${name.text}' is declared twice`);
    const type = wrap(value, model.int) === value ? model.int : holding(value, value, 32);
    const binding = { kind: 'enumerator', value, type } as const;
    scopes.declare(name.text, binding);
    if (type !== model.int) large.push(binding);
    if (!names.has(value)) names.set(value, name.text);
    [next, low, high] = [value + 1n, value < low ? value : low, value > high ? value : high];
  }
  const holder = holding(low, high, hasAttribute(attributes, 'packed') ? 8 : 32);
  if (earlier && holder !== forward) throw new Mistake(at, 'this enum must be defined before it is used');
  for (const binding of large) binding.type = holder;
  const type = { ...holder, enumeration: { tag: tag?.text, names } };
  if (tag) scopes.own.tags.set(tag.text, type);
  return type;
}

function withAttribute(context: Typing, type: CType, { name, operand, at }: c.Attribute): CType {
  const { model } = context;
  if (name === 'vector_size' && operand && operand.kind !== 'type name') {
    const size = Number(requireConstant(context, operand, 'the size of a vector'));
    return { kind: 'opaque', name: `vector of ${spell(type)}`, construct: 'a vector type', size, align: size };
  }
  if (name !== 'mode' || type.kind !== 'integer') return type;
  const mode = operand?.kind === 'name' ? operand.token.text.replace(/^__(.+)__$/, '$1') : '';
  const bits = mode === 'word' || mode === 'pointer' ? 8 * model.word : MODES[mode];
  if (!bits) throw new Mistake(at, `unknown mode '${mode}'`);
  return qualified(model.integerOf({ bits, isSigned: type.isSigned }) as IntegerType, type);
}

function derived(context: Typing, type: CType, derivation: c.Derivation, at: Place): CType {
  if (derivation.kind === 'pointer')
    return qualified(context.model.pointerTo(type), qualifiersIn(derivation.qualifiers));
  if (derivation.kind === 'array') {
    if (type.kind === 'void' || type.kind === 'function' || (sizeOf(type) === undefined && !hasVariableLength(type)))
      throw new Mistake(at, `an array cannot have elements of type '${spell(type)}', whose size is not known`);
    return {
      kind: 'array',
      element: type,
      length: derivation.length ? lengthOf(context, derivation.length) : 'unknown',
    };
  }
  if (type.kind === 'array' || type.kind === 'function')
    throw new Mistake(at, `a function cannot return '${spell(type)}'`);
  const parameters = derivation.names
    ? undefined
    : context.scopes.within(() => parameterTypes(context, derivation.parameters));
  return { kind: 'function', result: unqualified(type), parameters, isVariadic: derivation.isVariadic };
}

function lengthOf(context: Typing, syntax: c.Expression): number | 'variable' {
  const typed = context.expression(syntax);
  if (typed.type.kind !== 'integer') throw new Mistake(syntax.at, 'the length of an array must be an integer');
  const length = constantOf(typed);
  if (length === undefined) return 'variable';
  if (length < 0n) throw new Mistake(syntax.at, 'the length of an array is negative');
  if (length >= 1n << 40n) throw new Mistake(syntax.at, 'this array is too large');
  return Number(length);
}

/** A parameter's type may mention the parameters before it. */
function parameterTypes(context: Typing, parameters: readonly c.TypeName[]): CType[] {
  return parameters.flatMap((parameter) => {
    const type = asParameter(context, context.typeOf(parameter));
    for (const derivation of parameter.declarator.derivations)
      if (derivation.kind === 'array' && derivation.length) refuseEffects(context.expression(derivation.length));
    const { name } = parameter.declarator;
    if (type.kind === 'void' && !name && parameters.length === 1) return [];
    if (type.kind === 'void') throw new Mistake(parameter.at, "a parameter cannot have the type 'void'");
    if (name)
      context.scopes.declare(name.text, {
        kind: 'object',
        object: { name: name.text, type, at: name, isDefined: true },
      });
    return type;
  });
}

function refuseEffects(length: Expression): void {
  const effect = findPart(length, ({ kind }) => kind === 'assign' || kind === 'call' || kind === 'statements');
  if (effect)
    throw new Mistake(
      effect.at,
      "an assignment or a call in a parameter's length is not supported",
      'leave the length out',
    );
}
