import { LIMITS, tick } from '@moped/system';
import type * as c from '../grammar/tree.js';
import type { CToken, Place } from '../preprocessing/tokens.js';
import { checkStaticAssertion, Mistake, type Typing } from './context.js';
import type { DataModel } from './data-model.js';
import { Declarations } from './declarations.js';
import { typeExpression } from './expressions.js';
import { Scopes } from './scopes.js';
import { asParameter, baseType, declaredType, typeOfName } from './specifiers.js';
import { StatementTyper } from './statements.js';
import { type CObject, type Definition, type Expression, newDefinition } from './tree.js';
import { type CType, type FunctionType, sizeOf, spell } from './types.js';

/** What typing needs from its surroundings. */
export interface Setting {
  readonly model: DataModel;
  report(severity: 'error' | 'warning', at: Place, message: string, hint?: string): void;
  /** Throws. */
  tooDeep(at: Place): never;
  /** What a function returns that is called without a declaration. */
  assumedResult(name: string): CType;
}

/** Resolves the names and works out the types of a translation unit, one declaration after another. */
export class UnitTyper implements Typing {
  readonly model: DataModel;
  readonly declarations = new Declarations(this);
  /** In the order of the text. */
  readonly functions = new Set<CObject>();
  private statements: StatementTyper | undefined;
  private depth = 0;

  constructor(
    private readonly setting: Setting,
    private readonly origin: Definition['origin'] = 'user',
    readonly scopes = new Scopes(),
  ) {
    this.model = setting.model;
  }

  add(syntax: c.ExternalDeclaration): void {
    this.attempt(() => {
      if (syntax.kind === 'function') this.define(syntax);
      else if (syntax.kind === 'declaration') this.declarations.add(syntax);
      else checkStaticAssertion(this, syntax);
    });
  }

  finish(): void {
    this.attempt(() => this.declarations.resolveAliases());
  }

  /** Reports a mistake, and gives undefined then. */
  readonly attempt = <T>(work: () => T): T | undefined => {
    const { depth } = this;
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      this.depth = depth;
      this.setting.report('error', error.at, error.message, error.hint);
      return undefined;
    }
  };

  warn(at: Place, message: string, hint?: string): void {
    this.setting.report('warning', at, message, hint);
  }

  expression(syntax: c.Expression): Expression {
    tick();
    if (++this.depth > LIMITS.nesting) this.setting.tooDeep(syntax.at);
    const typed = typeExpression(this, syntax);
    this.depth--;
    return typed;
  }

  typeOf(syntax: c.TypeName): CType {
    return typeOfName(this, syntax);
  }

  statementExpression(syntax: c.Block, at: Place): Expression {
    if (!this.statements) throw new Mistake(at, 'a statement expression can only stand in a function');
    return this.statements.statementExpression(syntax, at);
  }

  undeclared(name: CToken): CObject {
    return this.declarations.assume(name, this.setting.assumedResult(name.text));
  }

  private define(syntax: c.FunctionDefinition): void {
    const { scopes, declarations } = this;
    const { specifiers, declarator, at } = syntax;
    const name = declarator.name as CToken;
    const type = declaredType(this, baseType(this, specifiers), declarator, specifiers) as FunctionType;
    const object = declarations.link(
      name,
      type,
      [...specifiers.attributes, ...declarator.attributes],
      specifiers.words,
    );
    // GCC's headers give inline versions of functions that the program may define too.
    if (object.definition && !object.definition.isInline) throw new Mistake(name, `'${name.text}' is defined twice`);
    if (sizeOf(type.result) === undefined)
      throw new Mistake(name, `the result's type '${spell(type.result)}' is not defined`);
    const definition = newDefinition(name.text, type.result, at, this.origin);
    definition.isInline = specifiers.words.includes('inline');
    Object.assign(object, { definition, isDefined: true, at: name });
    this.functions.delete(object);
    this.functions.add(object);
    this.statements = new StatementTyper(this, declarations, type.result, this.attempt);
    try {
      scopes.within(() => {
        [scopes.owner, scopes.block] = [definition, definition.body];
        this.addParameters(syntax, definition);
        this.statements?.body(definition.body, syntax.body);
      });
    } finally {
      scopes.owner = this.statements = undefined;
    }
  }

  private addParameters({ declarator, declarations }: c.FunctionDefinition, definition: Definition): void {
    const { parameters, names = [] } = declarator.derivations[0] as c.Derivation & { kind: 'function' };
    const add = (name: CToken, given: CType) => {
      const type = asParameter(this, given);
      if (sizeOf(type) === undefined) throw new Mistake(name, `the parameter's type '${spell(type)}' is not defined`);
      definition.parameters.push(this.declarations.local(name, type, true, 'parameter'));
    };
    for (const [position, parameter] of parameters.entries()) {
      const type = this.typeOf(parameter);
      if (type.kind !== 'void')
        add(parameter.declarator.name ?? { ...parameter.at, kind: 'name', text: `#${position + 1}` }, type);
    }
    const oldStyle = new Map(
      declarations.flatMap(({ specifiers, declarators }) =>
        declarators.map(
          (each) => [each.name?.text, declaredType(this, baseType(this, specifiers), each, specifiers)] as const,
        ),
      ),
    );
    for (const name of names) add(name, oldStyle.get(name.text) ?? this.model.int);
    definition.start = { ...definition.start, visible: this.scopes.visible };
  }
}
