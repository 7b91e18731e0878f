import { LIMITS, limitExceeded } from '@moped/system';
import { spanOf } from '../../parsing/tokens.js';
import { CommandGrammar, identifier } from './command-grammar.js';
import { assignmentOf, separateDeclarations } from './declarations.js';
import type { Assignment, Call, Declaration, Declarator, Formula } from './tree.js';

/** The third layer of the grammar: variables, parameters and results, with their types. */
export abstract class DeclarationGrammar extends CommandGrammar {
  /** '(' expression ')' */
  private readonly width = this.RULE('width', (): Formula => {
    this.CONSUME(this.t.Open);
    const width = this.SUBRULE(this.expression);
    this.CONSUME(this.t.Close);
    return width;
  });

  /** name ('[' expression (',' expression)? ']')? width? */
  private readonly declarator = this.RULE('declarator', (): Declarator => {
    const DEF = [this.t.Name, this.t.Callee].map((type) => ({ ALT: () => this.CONSUME(type) }));
    const name = identifier(this.OR({ DEF, ERR_MSG: 'a name' }));
    const dimension = this.OPTION(() => {
      this.CONSUME(this.t.OpenBracket);
      const bounds = [this.SUBRULE(this.expression)];
      this.OPTION1(() => {
        this.CONSUME(this.t.Comma);
        bounds.push(this.SUBRULE1(this.expression));
      });
      this.CONSUME(this.t.CloseBracket);
      return bounds;
    });
    const width = this.OPTION2(() => this.SUBRULE(this.width));
    return dimension || width ? { ...name, dimension, width } : name;
  });

  private readonly declarators = this.list('declarators', (occurrence) => this.subrule(occurrence, this.declarator));

  /** 'int'? declarator (',' 'int'? declarator)* */
  protected readonly parameters = this.list('parameters', (occurrence) => {
    const keyword = this.option(occurrence, () => this.consume(occurrence, this.t.Int));
    const parameter = this.subrule(occurrence, this.declarator);
    this.ACTION(() => {
      if (parameter.dimension) this.refuse(parameter, 'an array cannot be a parameter', 'make it a global');
      else this.checkType(parameter, keyword !== undefined);
    });
    return parameter;
  });

  /** declarators rightSide* */
  private readonly booleans = this.RULE('booleans', (): Declaration[] => {
    const targets = this.SUBRULE(this.declarators);
    const sides: (Assignment | Call)[] = [];
    this.MANY(() => sides.push(this.SUBRULE(this.rightSide, { ARGS: [targets] })));
    return this.ACTION(() => {
      for (const target of targets) this.checkType(target, false);
      const declarations = separateDeclarations(targets, sides);
      if (declarations) return declarations;
      const location = this.source.locate({ start: targets[0].start, end: spanOf(this.previous).end });
      const hint = "write 'decl x := a, y := b;' or 'decl x, y := a, b;'";
      this.diagnostics.error('it is unclear which variable gets which value', location, hint);
      return [{ kind: 'decl', targets, initialiser: undefined }];
    });
  });

  /** declarators (':=' (call | one value for each))?, and more of those after commas. */
  private readonly integers = this.list('integers', (occurrence): Declaration => {
    const targets = this.subrule(occurrence, this.declarators);
    this.ACTION(() => {
      for (const target of targets) this.checkType(target, true);
    });
    const initialiser = this.option(occurrence, () =>
      this.subrule(occurrence, this.initialValues, { ARGS: [targets] }),
    );
    return { kind: 'decl', targets, initialiser };
  });

  private readonly initialValues = this.RULE('initialValues', (targets: readonly Declarator[]): Assignment | Call => {
    this.CONSUME(this.t.Assign);
    const values = [this.SUBRULE(this.expression)];
    this.MANY({
      // A call that comes first gives all the values, and a comma after it begins another declarator.
      GATE: () => values.length < targets.length && values[0].kind !== 'call',
      DEF: () => {
        this.CONSUME(this.t.Comma);
        values.push(this.SUBRULE1(this.expression));
      },
    });
    const constraint = this.OPTION(() => this.conditionAfter(this.t.Constrain));
    return this.ACTION(() => assignmentOf(targets, values, constraint));
  });

  /** 'decl' ('int' integers | booleans) */
  protected readonly declaration = this.RULE('declaration', (): Declaration[] => {
    this.CONSUME(this.t.Decl);
    const integers = () => {
      this.CONSUME(this.t.Int);
      return this.SUBRULE(this.integers);
    };
    return this.OR({ DEF: [{ ALT: integers }, { ALT: () => this.SUBRULE(this.booleans) }], ERR_MSG: 'a name' });
  });

  /** 'void' | resultType (',' resultType)*. Gives the width of each result that is an integer. */
  protected readonly results = this.RULE('results', (): (Formula | undefined)[] => {
    const none = () => {
      this.CONSUME(this.t.Void);
      return [];
    };
    const types = this.OR<(Formula | undefined)[][]>([{ ALT: none }, { ALT: () => this.SUBRULE(this.resultTypes) }]);
    return this.ACTION(() => types.flat());
  });

  private readonly resultTypes = this.list('resultTypes', (occurrence) => this.subrule(occurrence, this.resultType));

  /** 'bool' ('<' number '>')? | 'int' width */
  private readonly resultType = this.RULE('resultType', (): (Formula | undefined)[] => {
    const booleans = () => {
      this.CONSUME(this.t.Bool);
      const count = this.OPTION(() => this.resultCount()) ?? 1;
      return this.ACTION(() => Array.from({ length: count }, () => undefined));
    };
    const integer = () => {
      this.CONSUME(this.t.IntResult);
      return [this.SUBRULE(this.width)];
    };
    return this.OR<(Formula | undefined)[]>({ DEF: [{ ALT: booleans }, { ALT: integer }], ERR_MSG: 'a type' });
  });

  private resultCount(): number {
    this.CONSUME(this.t.Less);
    const count = this.CONSUME(this.t.Numeral);
    this.CONSUME(this.t.Greater);
    if (Number(count.image) > LIMITS.encodedBits)
      throw limitExceeded(
        `a procedure returns at most ${LIMITS.encodedBits} values`,
        this.source.locate(spanOf(count)),
      );
    return Number(count.image);
  }

  private checkType(declarator: Declarator, isInteger: boolean): void {
    const { name, width, dimension } = declarator;
    const example = `int ${name}${dimension ? '[…]' : ''}(8)`;
    if (isInteger && !width)
      this.refuse(declarator, `the integer '${name}' needs a number of bits`, `as in '${example}'`);
    if (width && !isInteger)
      this.refuse(declarator, `'${name}' has a number of bits, but no 'int'`, `write '${example}'`);
  }

  private refuse({ name, start }: Declarator, message: string, hint: string): void {
    this.diagnostics.error(message, this.source.locate({ start, end: start + name.length }), hint);
  }
}
