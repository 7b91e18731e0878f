import type { CToken } from '../preprocessing/tokens.js';
import { ExpressionGrammar } from './expression-grammar.js';
import { unknownType } from './scoped-parser.js';
import type * as c from './tree.js';
import { TOKENS as t } from './vocabulary.js';

/** The third layer of the grammar: types, declarators and initialisers. */
export abstract class DeclarationGrammar extends ExpressionGrammar {
  /** Of a member. */
  protected abstract readonly declaration: (context: 'member') => c.Declaration;

  /** Keywords, attributes and at most one other type, in any order. */
  protected readonly specifiers: () => c.Specifiers = this.RULE('specifiers', (): c.Specifiers => {
    const first = this.upcoming.written;
    const [words, attributes]: [string[], c.Attribute[]] = [[], []];
    let type: c.TypeSpecifier | undefined;
    let hasType = false;
    const setType = (given: c.TypeSpecifier) => {
      if (hasType && !this.RECORDING_PHASE) this.complain(given.at, 'a second type', "is a ';' missing before this?");
      [type, hasType] = [given, true];
    };
    const word = () => {
      const { image, tokenType } = this.CONSUME(t.Word);
      hasType ||= tokenType === t.Basic;
      words.push(image);
      const GATE = () => image === '_Atomic';
      this.OPTION({ GATE, DEF: () => setType(this.typeofOperand(t.OpenType, 1)) });
    };
    const forms = [
      { ALT: word },
      { ALT: () => setType({ kind: 'typedef name', name: this.CONSUME(t.TypedefName).image, at: this.last }) },
      { ALT: () => setType(this.SUBRULE(this.record)) },
      { ALT: () => setType(this.SUBRULE(this.enumeration)) },
      { ALT: () => void attributes.push(this.SUBRULE(this.attribute)) },
      {
        ALT: () => {
          this.CONSUME(t.Typeof);
          setType(this.typeofOperand(t.Open, 2));
        },
      },
    ];
    // After a type, the name of another is being declared anew.
    this.AT_LEAST_ONE({
      GATE: () => !hasType || !this.isAt(t.TypedefName),
      DEF: () => this.OR(forms),
      ERR_MSG: 'a type',
    });
    return { words, type, attributes, at: this.since(first) };
  });

  protected readonly attribute: () => c.Attribute = this.RULE('attribute', (): c.Attribute => {
    const name = this.OR([
      { ALT: () => this.CONSUME(t.Attribute).image },
      { ALT: () => this.CONSUME(t.Alignas) && 'aligned' },
    ]);
    const at = this.last;
    const operand = this.OPTION({
      GATE: () => !['packed', 'noreturn', 'weak'].includes(name),
      DEF: () => {
        this.CONSUME(t.Open);
        const value = this.scoped(() => this.SUBRULE(this.valueOrType));
        this.CONSUME(t.Close);
        return value;
      },
    });
    return { name, operand, at };
  });

  /** ('struct' | 'union') tag? ('{' member* '}')? */
  private readonly record: () => c.TypeSpecifier = this.RULE('record', (): c.TypeSpecifier => {
    const { packing } = this.upcoming;
    const at = this.take(0, t.Record);
    const attributes = this.attributes(1);
    const tag = this.takeIf(0, t.Identifier);
    const members = this.OPTION1(() => {
      this.CONSUME(t.OpenBrace);
      const list = this.scoped(() => this.SUBRULE(this.members));
      this.CONSUME(t.CloseBrace);
      attributes.push(...this.attributes(2));
      return list;
    });
    return { kind: at.text === 'union' ? 'union' : 'struct', tag, members, attributes, packing, at: tag ?? at };
  });

  private readonly members = this.RULE('members', () => {
    const list: (c.Declaration | c.StaticAssertion)[] = [];
    this.MANY(() =>
      this.OR([
        { ALT: () => void this.CONSUME(t.Semicolon) },
        { ALT: () => void list.push(this.SUBRULE(this.staticAssertion)) },
        { ALT: () => void list.push(this.SUBRULE(this.declaration, { ARGS: ['member'] })) },
      ]),
    );
    return list;
  });

  /** 'enum' tag? ('{' (name ('=' assignment)? ',')* '}')? */
  private readonly enumeration: () => c.TypeSpecifier = this.RULE('enumeration', (): c.TypeSpecifier => {
    const at = this.take(0, t.Enum);
    const attributes = this.attributes(1);
    const tag = this.takeIf(0, t.Identifier);
    const enumerators = this.OPTION1(() => {
      const list: { name: CToken; value: c.Expression | undefined }[] = [];
      this.CONSUME(t.OpenBrace);
      this.untilBrace(() => {
        const name = this.take(1, t.Identifier);
        list.push({ name, value: this.OPTION2(() => this.CONSUME(t.Equals) && this.inner(0)) });
        this.declareName(name, false);
      });
      attributes.push(...this.attributes(2));
      return list;
    });
    return { kind: 'enum', tag, enumerators, attributes, at: tag ?? at };
  });

  /** ('*' qualifier*)* (name | '(' declarator ')')? ('[' … ']' | '(' … ')')*. It may be empty. */
  protected readonly declarator: () => c.Declarator = this.RULE('declarator', (): c.Declarator => {
    const pointers: c.Derivation[] = [];
    const attributes: c.Attribute[] = [];
    this.MANY(() => {
      const qualifiers: string[] = [];
      this.CONSUME(t.Star);
      this.MANY1(() =>
        this.OR([
          { ALT: () => qualifiers.push(this.CONSUME(t.Qualifier).image) },
          { ALT: () => attributes.push(this.SUBRULE(this.attribute)) },
        ]),
      );
      pointers.push({ kind: 'pointer', qualifiers });
    });
    const inner = this.OPTION({
      GATE: () => this.following !== t.Close,
      DEF: () => {
        this.CONSUME(t.OpenValue);
        const declarator = this.scoped(() => this.SUBRULE(this.declarator));
        this.CONSUME(t.Close);
        return declarator;
      },
    });
    const isNested = !this.RECORDING_PHASE && inner !== undefined;
    const name = isNested ? inner.name : this.takeIf(1, t.Identifier);
    const derivations = isNested ? [...inner.derivations] : [];
    this.MANY2(() => derivations.push(this.SUBRULE(this.declaratorSuffix)));
    attributes.push(...(isNested ? inner.attributes : []));
    const label = this.takeIf(2, t.Asm) && this.previous.label;
    if (label) attributes.push({ name: 'asm', operand: { kind: 'string', tokens: [label], at: label }, at: label });
    return {
      name,
      derivations: derivations.concat(pointers.reverse()),
      attributes: attributes.concat(this.attributes(3)),
    };
  });

  private readonly declaratorSuffix: () => c.Derivation = this.RULE(
    'declaratorSuffix',
    (): c.Derivation =>
      this.OR<c.Derivation>([
        {
          ALT: () => {
            this.CONSUME(t.OpenBracket);
            this.MANY(() => this.CONSUME(t.Word));
            const isOpen = () => this.following === t.CloseBracket;
            this.OPTION({ GATE: isOpen, DEF: () => this.CONSUME(t.Star) });
            const length = this.OPTION1(() => this.inner(0));
            this.CONSUME(t.CloseBracket);
            return { kind: 'array', length };
          },
        },
        {
          ALT: () => {
            this.CONSUME(t.Open);
            const derivation = this.scoped(() => this.SUBRULE(this.parameters));
            this.CONSUME(t.Close);
            return derivation;
          },
        },
      ]),
  );

  private readonly parameters: () => c.Derivation = this.RULE('parameters', (): c.Derivation => {
    const [parameters, names]: [c.TypeName[], CToken[]] = [[], []];
    let isVariadic = false;
    const parameter = () => {
      parameters.push(this.SUBRULE(this.typeName));
      this.declareName(parameters.at(-1)?.declarator?.name, false);
    };
    const dots = () => {
      this.CONSUME(t.Ellipsis);
      isVariadic = true;
    };
    const forms = [{ ALT: parameter }, { ALT: dots }, { ALT: () => void names.push(this.take(0, t.Name)) }];
    this.MANY_SEP({ SEP: t.Comma, DEF: () => this.OR({ DEF: forms, ERR_MSG: 'a parameter' }) });
    const isMixed = !this.RECORDING_PHASE && parameters.length > 0 && names.length > 0 && this.isAt(t.Close);
    if (isMixed) this.complain(names[0], ...unknownType(names[0].text));
    return { kind: 'function', parameters, isVariadic, ...(parameters.length === 0 && { names }) };
  });

  protected readonly typeName: () => c.TypeName = this.RULE('typeName', (): c.TypeName => {
    const specifiers = this.SUBRULE(this.specifiers);
    return { kind: 'type name', specifiers, declarator: this.SUBRULE(this.declarator), at: this.since(specifiers.at) };
  });

  protected readonly initialiser: () => c.Initialiser = this.RULE(
    'initialiser',
    (): c.Initialiser =>
      this.OR({
        DEF: [{ ALT: () => this.SUBRULE(this.assignment) }, { ALT: () => this.SUBRULE(this.braces) }],
        ERR_MSG: 'an expression',
      }),
  );

  /** '{' ((designator+ '=')? initialiser ',')* '}' */
  protected readonly braces: () => c.Initialiser = this.RULE('braces', (): c.Initialiser => {
    const first = this.take(0, t.OpenBrace);
    const items = this.scoped(() => this.SUBRULE(this.initialiserItems));
    return { kind: 'braces', items, at: this.since(first) };
  });

  private readonly initialiserItems = this.RULE('initialiserItems', () => {
    const list: { designators: c.Designator[]; value: c.Initialiser }[] = [];
    this.untilBrace(() => {
      const designators: c.Designator[] = [];
      this.OPTION(() => {
        this.AT_LEAST_ONE(() => designators.push(this.SUBRULE(this.designator)));
        this.CONSUME(t.Equals);
      });
      list.push({ designators, value: this.SUBRULE(this.initialiser) });
    });
    return list;
  });

  private readonly designator: () => c.Designator = this.RULE(
    'designator',
    (): c.Designator =>
      this.OR<c.Designator>([
        { ALT: () => this.CONSUME(t.Dot) && { member: this.take(0, t.Identifier) } },
        {
          ALT: () => {
            this.CONSUME(t.OpenBracket);
            const range = this.range();
            this.CONSUME(t.CloseBracket);
            return range;
          },
        },
      ]),
  );

  protected readonly staticAssertion: () => c.StaticAssertion = this.RULE('staticAssertion', (): c.StaticAssertion => {
    const first = this.take(0, t.StaticAssert);
    this.CONSUME(t.Open);
    const condition = this.inner(0);
    const message = this.OPTION(() => this.CONSUME(t.Comma) && this.inner(1));
    this.CONSUME(t.Close);
    this.CONSUME(t.Semicolon);
    return { kind: 'static assertion', condition, message, at: this.since(first) };
  });

  private readonly expressionOrType: () => c.Expression | c.TypeName = this.RULE('expressionOrType', () =>
    this.OR<c.Expression | c.TypeName>({
      DEF: [{ ALT: () => this.SUBRULE(this.expression) }, { ALT: () => this.SUBRULE(this.typeName) }],
      ERR_MSG: 'an expression or a type',
    }),
  );

  /** A value, or GCC's `first ... last`. */
  protected range(): { first: c.Expression; last?: c.Expression } {
    return { first: this.inner(8), last: this.OPTION8(() => this.CONSUME(t.Ellipsis) && this.inner(9)) };
  }

  protected attributes(index: number): c.Attribute[] {
    const list: c.Attribute[] = [];
    this.many(index, () => list.push(this.subrule(index, this.attribute)));
    return list;
  }

  /** Items with commas between them and perhaps after the last, and then a closing brace. */
  private untilBrace(item: () => void): void {
    let goesOn = true;
    this.MANY9({
      GATE: () => goesOn,
      DEF: () => {
        item();
        goesOn = this.takeIf(9, t.Comma) !== undefined;
      },
    });
    this.CONSUME(t.CloseBrace);
  }

  private typeofOperand(opening: typeof t.Open, index: number): c.TypeSpecifier {
    const first = this.take(index, opening);
    const operand = this.scoped(() => this.subrule(index, this.expressionOrType));
    this.consume(index, t.Close);
    return { kind: 'typeof', operand, at: this.since(first) };
  }
}
