import { type Diagnostics, LIMITS, limitExceeded, type SourceText, type Span } from '@moped/system';
import type { LoweringContext } from '../context.js';
import { CTokenStream } from './grammar/stream.js';
import { UnitGrammar } from './grammar/unit-grammar.js';
import { assumedResult } from './library/builtins.js';
import { predefinedMacros, standardHeaders } from './library/headers.js';
import type { Files } from './preprocessing/files.js';
import { Preprocessor } from './preprocessing/preprocessor.js';
import type { Place } from './preprocessing/tokens.js';
import { DataModel } from './typing/data-model.js';
import type { Definition, Visible } from './typing/tree.js';
import { type Setting, UnitTyper } from './typing/unit.js';

const SCOPE_HINT = "names are those in scope at each step; to speak of one function, add 'stack(f .*)'";

let grammar: UnitGrammar | undefined;

/** A C file, preprocessed, parsed and typed. It also reads what is added later: our functions, and a query's conditions. */
export class TranslationUnit {
  readonly model: DataModel;
  readonly files: Files;
  readonly typer: UnitTyper;
  private readonly preprocessor: Preprocessor;
  private readonly typedefs = new Set<string>();
  private readonly diagnostics: Diagnostics;

  /** Throws if it has errors. */
  constructor(source: SourceText, { diagnostics, defines, c = {} }: LoweringContext) {
    const { dataModel = 'LP64', macros = {}, includePaths = [], readFile = () => undefined } = c;
    this.diagnostics = diagnostics;
    this.model = new DataModel(dataModel);
    const numbers = Array.from(defines, ([name, value]) => [name, `${value}`] as const);
    this.preprocessor = new Preprocessor({
      diagnostics,
      macros: new Map([...predefinedMacros(this.model), ...numbers, ...Object.entries(macros)]),
      headers: standardHeaders(this.model),
      includePaths,
      readFile,
    });
    this.files = this.preprocessor.files;
    this.typer = this.read(source.name, source.text, 'user', this.typedefs);
  }

  /** One of our own functions. It sees nothing of the user's program. */
  compile(name: string, text: string): Definition {
    const [{ definition }] = this.read(`<${name}>`, text, 'library', new Set()).functions;
    return definition as Definition;
  }

  /** With the program's macros and types. Its places are in `source`. */
  parseCondition(source: SourceText, span: Span, diagnostics: Diagnostics) {
    const tokens = this.preprocessor.expand(source, span, diagnostics);
    const stream = new CTokenStream(tokens, [], span.end);
    const complain = ({ start, end }: Place, message: string) =>
      diagnostics.error(
        message,
        source.locate({ start, end }),
        /^(::|@)/.test(source.text.slice(start)) ? SCOPE_HINT : undefined,
      );
    grammar ??= new UnitGrammar();
    const syntax = grammar.readExpression({ source, stream, typedefs: this.typedefs, complain });
    return syntax && { syntax, names: new Set(tokens.map(({ text }) => text)) };
  }

  /** For a condition, with these names in scope. It warns of nothing. */
  typerAt(visible: Visible | undefined, source: SourceText): UnitTyper {
    return new UnitTyper(
      this.setting(source, () => {}),
      'user',
      this.typer.scopes.at(visible),
    );
  }

  private read(name: string, text: string, origin: Definition['origin'], typedefs: Set<string>): UnitTyper {
    const { files, diagnostics } = this;
    const { tokens, pragmas } = this.preprocessor.read(name, text, { isolated: origin !== 'user' });
    const report: Setting['report'] = (...parts) => files.report(diagnostics, ...parts);
    const source = files.source();
    const typer = new UnitTyper(this.setting(source, report), origin);
    const complain = (at: Place, message: string, hint?: string) => report('error', at, message, hint);
    grammar ??= new UnitGrammar();
    grammar.readUnit({ source, stream: new CTokenStream(tokens, pragmas), typedefs, complain }, (each) =>
      typer.add(each),
    );
    if (!diagnostics.hasErrors) typer.finish();
    diagnostics.throwErrors();
    return typer;
  }

  private setting(source: SourceText, report: Setting['report']): Setting {
    const { model } = this;
    const tooDeep = (at: Place) => {
      const location = source.locate({ start: at.start, end: at.end });
      throw limitExceeded(
        `this is nested more than ${LIMITS.nesting} levels deep`,
        location,
        'split it into smaller parts',
      );
    };
    return { model, report, tooDeep, assumedResult: (name) => assumedResult(name, model) };
  }
}
