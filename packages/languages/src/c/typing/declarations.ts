import type * as c from '../grammar/tree.js';
import type { CToken } from '../preprocessing/tokens.js';
import { Mistake, type Typing } from './context.js';
import { outside, rvalue, VARIABLE_LENGTH } from './conversions.js';
import { initialiserOf } from './initialisers.js';
import { alignmentIn, baseType, declaredType, hasAttribute } from './specifiers.js';
import { findPart } from './traversal.js';
import type { CObject, Expression, Statement } from './tree.js';
import { areCompatible, type CType, hasVariableLength, isVariablyModified, sizeOf, spell, VOID } from './types.js';
import { holderOf } from './variable-arrays.js';

/** Declares names. Those with linkage stand for one object, however often and wherever they are declared. */
export class Declarations {
  /** The functions, and the variables that are not declared in a block or are `extern` there. */
  readonly linked = new Map<string, CObject>();
  /** The functions whose only declaration so far is a call. */
  private readonly implicit = new Set<CObject>();
  private readonly aliases: { readonly object: CObject; readonly name: CToken; readonly isLabel: boolean }[] = [];

  constructor(private readonly context: Typing) {}

  /** Gives the statements that it amounts to within a block. */
  add({ specifiers, declarators }: c.Declaration): Statement[] {
    const isInferred = specifiers.words.includes('__auto_type');
    const base = isInferred ? undefined : baseType(this.context, specifiers, declarators.length === 0);
    return declarators.flatMap((declarator) => this.declare(specifiers, base ?? this.inferred(declarator), declarator));
  }

  link(name: CToken, type: CType, attributes: readonly c.Attribute[], words: readonly string[]): CObject {
    const { context } = this;
    const { text } = name;
    const object = this.linked.get(text) ?? { name: text, type, at: name, isDefined: false };
    const own = context.scopes.own.names.get(text);
    if (own && (own.kind !== 'object' || own.object !== object)) throw new Mistake(name, `'${text}' is declared twice`);
    const wasImplicit = this.implicit.delete(object) && type.kind === 'function';
    if (!wasImplicit && !areCompatible(object.type, type))
      throw new Mistake(name, `'${text}' has the type '${spell(type)}' here, but '${spell(object.type)}' before`);
    const isVaguer = type.kind === 'array' ? type.length === 'unknown' : type.kind === 'function' && !type.parameters;
    if (!isVaguer || wasImplicit) object.type = type;
    if (wasImplicit) object.at = name;
    if (words.includes('_Noreturn') || hasAttribute(attributes, 'noreturn')) object.neverReturns = true;
    for (const { name: attribute, operand, at } of attributes) {
      if (attribute === 'weak') object.isWeak = true;
      if ((attribute === 'alias' || attribute === 'asm') && operand?.kind === 'string')
        this.aliases.push({ object, name: operand.tokens[0], isLabel: attribute === 'asm' });
      if (attribute === 'constructor' || attribute === 'destructor')
        throw new Mistake(at, `the attribute '${attribute}' is not supported`, `call '${text}' from 'main'`);
    }
    this.linked.set(text, object);
    context.scopes.declare(text, { kind: 'object', object });
    return object;
  }

  /** For a call without a declaration. */
  assume(name: CToken, result: CType): CObject {
    const known = this.linked.get(name.text);
    if (known) return Object.assign(known, { isUsed: true });
    const type = { kind: 'function', result, parameters: undefined, isVariadic: false } as const;
    const object = { name: name.text, type, at: name, isDefined: false, isUsed: true };
    this.linked.set(name.text, object);
    this.implicit.add(object);
    return object;
  }

  /** Once the whole file has been read. */
  resolveAliases(): void {
    for (const { object, name, isLabel } of this.aliases) {
      const named = this.linked.get(name.text.slice(1, -1));
      // An assembler name is mostly that of a library's function, and then changes nothing.
      if (named?.isDefined && named !== object && !object.isDefined) object.aliasOf = named;
      else if (!isLabel && !named?.isDefined) throw new Mistake(name, `${name.text} is not defined`);
      else if (!isLabel) object.aliasOf = named;
    }
  }

  private inferred({ initialiser, at }: c.InitDeclarator): CType {
    if (!initialiser || initialiser.kind === 'braces') throw new Mistake(at, "'__auto_type' needs a value");
    return rvalue(this.context.model, this.context.expression(initialiser)).type;
  }

  private declare(specifiers: c.Specifiers, base: CType, declarator: c.InitDeclarator): Statement[] {
    const { context } = this;
    const { scopes } = context;
    const { words } = specifiers;
    const name = declarator.name as CToken;
    const attributes = [...specifiers.attributes, ...declarator.attributes];
    const plain = declaredType(context, base, declarator, specifiers);
    const alignment = alignmentIn(context, attributes);
    const type = alignment ? { ...plain, alignment } : plain;
    // A variable has no value before its declaration has run, so traces and conditions do not see it there.
    const site = { at: declarator.at, visible: scopes.visible };
    const leaving = (construct: string): Statement[] => [
      { kind: 'evaluate', value: outside(construct, [], VOID, name), ...site },
    ];
    if (declarator.initialiser && (words.includes('typedef') || type.kind === 'function'))
      throw new Mistake(name, `'${name.text}' is no variable, so it cannot be initialised`);
    if (words.includes('typedef')) {
      const own = scopes.own.names.get(name.text);
      if (own && (own.kind !== 'typedef' || !areCompatible(own.type, type)))
        throw new Mistake(name, `'${name.text}' is declared twice, and not as the same type`);
      scopes.declare(name.text, { kind: 'typedef', type });
      return isVariablyModified(type) ? leaving(VARIABLE_LENGTH) : [];
    }
    const isLinked = scopes.isAtFile || words.includes('extern') || type.kind === 'function';
    const isAutomatic = !isLinked && !words.includes('static');
    if (hasVariableLength(type) && !isAutomatic)
      throw new Mistake(name, `the length of '${name.text}' must be constant`);
    if (hasVariableLength(type) && declarator.initialiser)
      throw new Mistake(name, `'${name.text}' has a variable length, so it cannot be initialised`);
    const holder = hasAttribute(attributes, 'cleanup') ? undefined : holderOf(context, type, declarator);
    if (holder) {
      const object = Object.assign(this.local(name, holder.type, true), { holdsArray: true });
      return [{ kind: 'declare', object, initialiser: undefined, lengths: holder.lengths, ...site }];
    }
    const object = isLinked ? this.link(name, type, attributes, words) : this.local(name, type, isAutomatic);
    if (type.kind === 'function') return [];
    if (words.includes('_Thread_local')) object.isThreadLocal = true;
    if (isVariablyModified(type) || hasAttribute(attributes, 'cleanup')) {
      object.outside = isVariablyModified(type) ? VARIABLE_LENGTH : "the attribute 'cleanup'";
      return leaving(object.outside);
    }
    const given = declarator.initialiser && initialiserOf(context, object.type, declarator.initialiser);
    if (given) object.type = given.type;
    if (words.includes('extern') && !given) return [];
    if (type.kind === 'void' || (sizeOf(object.type) === undefined && (!isLinked || given)))
      throw new Mistake(name, `'${name.text}' has the type '${spell(type)}', whose size is not known`);
    if (isAutomatic) return [{ kind: 'declare', object, initialiser: given?.initialiser, ...site }];
    if (given && object.initialiser) throw new Mistake(name, `'${name.text}' is defined twice`);
    for (const { value } of given?.initialiser ?? []) if (value) requireStatic(value);
    object.isDefined = true;
    if (given) [object.initialiser, object.at] = [given.initialiser, name];
    return [];
  }

  local(name: CToken, type: CType, isAutomatic: boolean, role?: 'parameter'): CObject {
    const { scopes } = this.context;
    const block = isAutomatic ? scopes.block : undefined;
    const object: CObject = { name: name.text, type, at: name, block, owner: scopes.owner, isDefined: true, role };
    if (scopes.own.names.has(name.text)) throw new Mistake(name, `'${name.text}' is declared twice`);
    scopes.declare(name.text, { kind: 'object', object });
    block?.objects.push(object);
    return object;
  }
}

/** Like GCC, it lets constants be read. */
function requireStatic(value: Expression): void {
  const changing = findPart(value, (part) => {
    if (part.kind === 'read') return !part.operands[0].type.isConst;
    return part.kind === 'object'
      ? part.object.block !== undefined
      : ['call', 'assign', 'statements', 'literal'].includes(part.kind);
  });
  if (changing) throw new Mistake(changing.at, 'the initial value of a static variable must be constant');
}
