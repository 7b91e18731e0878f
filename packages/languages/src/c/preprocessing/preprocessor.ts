import { type Diagnostics, SourceText, type Span, tick } from '@moped/system';
import { Budget } from './budget.js';
import type { Context } from './context.js';
import { Expander } from './expander.js';
import { Files, narrowed } from './files.js';
import { type IncludeSetup, Includes } from './includes.js';
import { Lexer } from './lexer.js';
import type { Macros } from './macros.js';
import type { Messages } from './messages.js';
import { Output } from './output.js';
import { directoryOf } from './paths.js';
import type { Pragma } from './pragmas.js';
import { builtInMacros, givenMacros } from './predefined.js';
import { Reading } from './reading.js';
import { type CToken, newToken, type Place, quoted, type Token } from './tokens.js';

export interface PreprocessorSetup extends IncludeSetup {
  /** Predefined and -D macros, by `NAME` or `NAME(a,b)`, with their text. Later entries win. */
  readonly macros: ReadonlyMap<string, string>;
}

/** Translation phases 2 to 4 of C11, as GCC does them for `-std=gnu11`. */
export class Preprocessor {
  readonly files = new Files();
  private readonly messages: Messages;
  private readonly includes: Includes;
  private builtIn: Macros | undefined;
  private macros: Macros | undefined;
  private macrosOfFirstFile: Macros | undefined;
  private counter = 0;

  constructor(private readonly setup: PreprocessorSetup) {
    this.includes = new Includes(setup);
    this.messages = {
      error: (at, message, hint) => this.files.report(setup.diagnostics, 'error', at, message, hint),
      warning: (at, message, hint) => this.files.report(setup.diagnostics, 'warning', at, message, hint),
      locate: (at) => this.files.source().locate(narrowed(at)),
    };
  }

  /**
   * Preprocesses a whole file, and throws if there were errors. An `isolated` one sees only our own headers and the
   * built-in macros, and its definitions are forgotten.
   */
  read(name: string, text: string, { isolated = false } = {}): { tokens: CToken[]; pragmas: Pragma[] } {
    const { files, messages, setup } = this;
    const source = new SourceText(name, text);
    const inclusion = files.add(source, isolated);
    this.builtIn ??= builtInMacros(files, messages);
    if (!isolated) this.macros ??= new Map([...this.builtIn, ...givenMacros(setup.macros, files, messages)]);
    const macros = (isolated ? undefined : this.macros) ?? new Map(this.builtIn);
    const includes = isolated ? this.ownHeadersOnly() : this.includes;
    const context = this.contextOf(macros, messages);
    const main = includes.given(source, isolated);
    const result = new Reading(main, inclusion, context, files, includes, setup.diagnostics).run();
    if (!isolated) this.macrosOfFirstFile ??= new Map(macros);
    setup.diagnostics.throwErrors();
    return result;
  }

  /** The tokens of a part of another text, expanded with the macros that stand at the end of the first file. */
  expand(source: SourceText, span: Span, diagnostics: Diagnostics): CToken[] {
    // Meanwhile its offsets lie beyond those of the files, which tells an argument from a macro's body.
    const base = this.files.length;
    const locate = (at: Place) => source.locate(shifted(narrowed(at), base));
    const messages: Messages = {
      error: (at, message, hint) => diagnostics.error(message, locate(at), hint),
      warning: (at, message, hint) => diagnostics.warning(message, locate(at), hint),
      locate,
    };
    const lexer = new Lexer(source.text.slice(span.start, span.end), base + span.start, messages);
    const expander = new Expander(lexer, this.contextOf(this.macrosOfFirstFile ?? new Map(), messages));
    return new Output(expander).drain().map((token) => shiftedToken(token, base));
  }

  private ownHeadersOnly(): Includes {
    const { diagnostics, headers } = this.setup;
    return new Includes({ diagnostics, headers, includePaths: [], readFile: () => undefined });
  }

  private contextOf(macros: Macros, messages: Messages): Context {
    const compute = (name: string, offset: number) => this.compute(name, { start: offset, end: offset }, messages);
    return { macros, messages, budget: new Budget(messages), compute };
  }

  private compute(name: string, at: Span, messages: Messages): string | undefined {
    switch (name) {
      case '__LINE__':
        return `${messages.locate(at).line}`;
      case '__FILE__':
        return quoted(messages.locate(at).file);
      case '__FILE_NAME__': {
        const { file } = messages.locate(at);
        return quoted(file.slice(directoryOf(file).length));
      }
      case '__BASE_FILE__':
        return quoted(this.files.source().name);
      case '__INCLUDE_LEVEL__':
        return `${this.files.inclusionAt(at.start).level}`;
      case '__COUNTER__':
        return `${this.counter++}`;
      default:
        return undefined;
    }
  }
}

function shifted({ start, end }: Span, base: number): Span {
  return { start: start - base, end: end - base };
}

/** A definition is not in the other text, so the invocation stands in for a spelling that lies there. */
function shiftedToken(token: Token, base: number): Token {
  tick();
  const macro = token.macro && { name: token.macro.name, spelling: shifted(narrowed(token), base) };
  return newToken(token.kind, token.text, token.start - base, token.end - base, macro, token.flags);
}
