import { cached } from '@moped/system';
import { converted, rvalue } from '../typing/conversions.js';
import type { DataModel } from '../typing/data-model.js';
import { type CObject, type Definition, type Expression, newDefinition, original } from '../typing/tree.js';
import { type CType, type FunctionType, VOID } from '../typing/types.js';
import { type Builtin, builtinNamed, constructOf, isFailure, plainName, prototypeOf } from './builtins.js';
import { FUNCTIONS } from './functions.js';

/** What a call of a function does. */
export type Callee =
  | { readonly kind: 'body'; readonly definition: Definition }
  | { readonly kind: 'builtin'; readonly builtin: Builtin }
  | { readonly kind: 'outside'; readonly construct: string };

/** Finds a meaning for each function: the program's own body, ours, or that of an input. */
export class Linker {
  /** By function, the bodies that the program lacks. */
  readonly supplied = new Map<CObject, Definition>();

  /**
   * A built-in function is part of its caller's step. If the question has its name among the `mentioned` ones, it gets
   * a frame like any other. `compile` reads one of our functions.
   */
  constructor(
    private readonly model: DataModel,
    readonly mentioned: ReadonlySet<string>,
    private readonly compile: (name: string, text: string) => Definition,
  ) {}

  calleeOf(named: CObject, needsFrame = false): Callee {
    const object = original(named);
    const { name, definition } = object;
    if (definition) return { kind: 'body', definition };
    const builtin = builtinNamed(name);
    if (builtin && !needsFrame && !this.mentioned.has(name)) return { kind: 'builtin', builtin };
    const text = FUNCTIONS.get(plainName(name));
    const construct = builtin || text ? undefined : constructOf(name);
    if (construct && !this.mentioned.has(name)) return { kind: 'outside', construct };
    const supply = () => {
      if (text) return Object.assign(this.compile(plainName(name), text), { name });
      return builtin || construct ? this.wrapper(object, builtin) : this.input(object);
    };
    return { kind: 'body', definition: cached(this.supplied, object, supply) };
  }

  /** `T f() { T value; return value; }`, so that a trace shows the value. `rand` gives none below 0. */
  private input({ name, type, at }: CObject): Definition {
    const result = isFailure(name) ? VOID : (type as FunctionType).result;
    const definition = newDefinition(name, result, at, 'input');
    const { body } = definition;
    body.end = { ...body.end, caption: '(has no body)' };
    if (result.kind === 'void') return definition;
    const own = name === 'rand' && result.kind === 'integer' ? { ...result, bits: 31, isSigned: false } : result;
    const object: CObject = {
      name: 'value',
      type: own,
      at,
      block: body,
      owner: definition,
      isDefined: true,
      role: 'input',
    };
    const value = converted(rvalue(this.model, { kind: 'object', object, type: own, at }), result);
    body.objects.push(object);
    body.items.push({
      kind: 'return',
      value,
      at,
      caption: '(has no body, and returns this value)',
      visible: { name: 'value', binding: { kind: 'object', object }, outer: undefined },
    });
    return definition;
  }

  /** `T f(A a, …) { T value = __builtin_f(a, …); return value; }`, so that `return(f)` holds once the work is done. */
  private wrapper({ name, type, at }: CObject, builtin: Builtin | undefined): Definition {
    const { model } = this;
    const { result: stated, parameters: declared } = type as FunctionType;
    // The thread functions return small codes, and some questions about threads take no wide integer.
    const result = name.startsWith('pthread_') && stated.kind === 'integer' ? model.integer('unsigned char') : stated;
    const definition = newDefinition(name, result, at, 'library');
    const { parameters, body } = definition;
    const site = { at, visible: undefined, caption: '(built in)' };
    body.end = site;
    const local = (name: string, type: CType, role?: 'parameter'): CObject => ({
      name,
      type,
      at,
      block: body,
      owner: definition,
      isDefined: true,
      role,
    });
    const read = (object: CObject): Expression => rvalue(model, { kind: 'object', object, type: object.type, at });
    const types = builtin ? (declared ?? prototypeOf(builtin, model).parameters) : [];
    parameters.push(...types.map((type, position) => local(`#${position + 1}`, type, 'parameter')));
    const callee = read({ name: `__builtin_${plainName(name)}`, type, at, isDefined: false });
    const value: Expression = { kind: 'call', operands: [callee, ...parameters.map(read)], type: result, at };
    body.objects.push(...parameters);
    if (result.kind === 'void') body.items.push({ kind: 'evaluate', value, ...site });
    else {
      const object = local('value', result);
      body.objects.push(object);
      body.items.push(
        { kind: 'declare', object, initialiser: [{ path: [], value }], ...site },
        { kind: 'return', value: read(object), ...site },
      );
    }
    return definition;
  }
}
