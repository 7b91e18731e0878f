import { type Diagnostics, SourceText } from '@moped/system';
import { EOF } from 'chevrotain';
import { atomOf } from '../../formulas/atoms.js';
import { FormulaGrammar } from '../../formulas/grammar.js';
import { CloseBracket, Constant, OpenBracket, Operand, Prefix, recogniseOperand } from '../../formulas/tokens.js';
import type { FormulaTree, SourcedAtom } from '../../formulas/tree.js';
import type { GrammarOptions } from '../../parsing/grammar-parser.js';
import type { Explanation, Mistake } from '../../parsing/mistakes.js';
import { spanOf, type Token, token } from '../../parsing/tokens.js';
import type { HoaHeader, HoaItem, HoaState, HoaTree, Spanned } from '../tree.js';
import * as T from './tokens.js';

/** The Hanoi Omega-Automata format, versions 1 and 1.1, without alternation. */
export class HoaParser extends FormulaGrammar {
  private header!: HoaHeader;

  constructor(options?: GrammarOptions) {
    super(T.hoaVocabulary(), options);
    this.performSelfAnalysis();
  }

  read(source: SourceText, tokens: Token[], diagnostics: Diagnostics): HoaTree {
    this.header = { starts: [], aliases: [] };
    return this.orFail(this.parse(source, tokens, diagnostics, () => this.automaton()));
  }

  private readonly automaton = this.RULE('automaton', (): HoaTree => {
    const states: HoaState[] = [];
    this.CONSUME(T.Version);
    const version = this.CONSUME(T.Identifier);
    this.ACTION(() => /^v1(\.\d+)?$/.test(version.image) || this.refuse(version, 'only version v1 of HOA is read'));
    this.MANY(() => this.SUBRULE(this.headerItem));
    const span = spanOf(this.CONSUME(T.Body));
    this.MANY2(() => states.push(this.SUBRULE(this.state)));
    this.CONSUME(T.End);
    this.CONSUME(EOF);
    return { kind: 'hoa', ...this.header, span, states };
  });

  private readonly headerItem = this.RULE('headerItem', (): void => {
    this.OR([
      {
        ALT: () => {
          const name = this.CONSUME(T.States);
          const count = this.SUBRULE(this.integer);
          this.ACTION(() => this.setOnce('stateCount', count.value, name));
        },
      },
      {
        ALT: () => {
          this.CONSUME(T.Start);
          const state = this.SUBRULE2(this.integer);
          this.ACTION(() => this.header.starts.push(state));
        },
      },
      {
        ALT: () => {
          this.CONSUME(T.Alias);
          const name = this.CONSUME(T.AliasName);
          const label = this.SUBRULE(this.guard);
          this.ACTION(() => this.header.aliases.push({ name: { value: name.image, span: spanOf(name) }, label }));
        },
      },
      {
        ALT: () => {
          const name = this.CONSUME(T.Acceptance);
          const count = this.SUBRULE3(this.integer);
          const condition = this.SUBRULE2(this.guard);
          this.ACTION(() => this.setOnce('acceptance', { setCount: count.value, condition }, name));
        },
      },
      { ALT: () => this.SUBRULE(this.propositions) },
      { ALT: () => this.SUBRULE(this.otherHeader) },
    ]);
  });

  private readonly propositions = this.RULE('propositions', (): void => {
    const strings: Token[] = [];
    const name = this.CONSUME(T.Propositions);
    const count = this.SUBRULE(this.integer);
    this.MANY(() => strings.push(this.CONSUME(T.Text)));
    this.ACTION(() => {
      if (strings.length !== count.value)
        this.refuse(name, `'AP:' announces ${count.value} propositions, but names ${strings.length}`);
      this.setOnce(
        'propositions',
        strings.map((string) => this.propositionIn(string)),
        name,
      );
    });
  });

  /** By the format's rule, a header in lower case never changes the meaning, and one in upper case may. */
  private readonly otherHeader = this.RULE('otherHeader', (): void => {
    const name = this.CONSUME(T.OtherHeader);
    this.ACTION(() => /^[A-Z]/.test(name.image) && this.refuse(name, `the header '${name.image}' is not supported`));
    this.MANY(() =>
      this.OR([T.Integer, T.Identifier, T.Text, Constant, Prefix].map((type) => ({ ALT: () => this.CONSUME(type) }))),
    );
  });

  private readonly state = this.RULE('state', (): HoaState => {
    const edges: HoaItem[] = [];
    this.CONSUME(T.State);
    const label = this.OPTION(() => this.SUBRULE(this.label));
    const state = this.SUBRULE(this.integer);
    this.OPTION2(() => this.CONSUME(T.Text));
    const sets = this.SUBRULE(this.sets);
    this.MANY(() => edges.push(this.SUBRULE(this.edge)));
    return { label, state, sets, edges };
  });

  private readonly edge = this.RULE('edge', (): HoaItem => {
    const label = this.OPTION(() => this.SUBRULE(this.label));
    return { label, state: this.SUBRULE(this.integer), sets: this.SUBRULE(this.sets) };
  });

  private readonly label = this.RULE('label', (): FormulaTree => {
    this.CONSUME(OpenBracket);
    const label = this.SUBRULE(this.guard);
    this.CONSUME(CloseBracket);
    return label;
  });

  private readonly sets = this.RULE('sets', (): Spanned<number>[] => {
    const sets: Spanned<number>[] = [];
    this.OPTION(() => {
      this.CONSUME(T.OpenSets);
      this.MANY(() => sets.push(this.SUBRULE(this.integer)));
      this.CONSUME(T.CloseSets);
    });
    return sets;
  });

  private readonly integer = this.RULE('integer', (): Spanned<number> => {
    const digits = this.CONSUME(T.Integer);
    const value = Number(digits.image);
    this.ACTION(() => Number.isSafeInteger(value) || this.refuse(digits, 'this number is too large'));
    return { value, span: spanOf(digits) };
  });

  private setOnce<Key extends keyof HoaHeader>(key: Key, value: HoaHeader[Key], name: Token): void {
    if (this.header[key] !== undefined) this.refuse(name, `'${name.image}' is given twice`);
    this.header[key] = value;
  }

  /** A string that is written like one proposition of a formula means that; any other is a name as it stands. */
  private propositionIn({ image, startOffset }: Token): SourcedAtom {
    const text = image.slice(1, -1).replace(/\\(.)/gs, '$1');
    const isVerbatim = text.length === image.length - 2;
    const { name } = this.source;
    const source = isVerbatim ? this.source : new SourceText(name, `"${text}"`, this.source.lineOf(startOffset));
    const start = isVerbatim ? startOffset : 0;
    const { type = Operand, end } = recogniseOperand(text, 0) ?? {};
    const inner = end === text.length ? atomOf(token(type, text, start + 1), source, this.diagnostics) : undefined;
    if (inner && (inner.kind !== 'name' || inner.quoted)) return { tree: inner, source };
    const span = { start, end: start + text.length + 2 };
    return { tree: { kind: 'name', name: inner?.name ?? text, span, quoted: 'always' }, source };
  }

  private refuse(at: Token, message: string): never {
    return this.diagnostics.fail(message, this.source.locate(spanOf(at)));
  }

  protected override explain(mistake: Mistake): Explanation {
    const { found, previous } = mistake;
    const span = spanOf(found);
    if (found.tokenType === T.Abort) return { message: 'the tool that wrote this automaton gave up on it', span };
    if (found.tokenType === T.Version) return { message: 'the file holds more than one automaton', span };
    if (found.image === '&' && previous?.tokenType === T.Integer)
      return { message: 'alternating automata are not supported', span, hint: "convert it with Spot's 'autfilt -B'" };
    return super.explain(mistake);
  }
}
