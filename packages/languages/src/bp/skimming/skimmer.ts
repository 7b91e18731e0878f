import { grown, LIMITS, tick } from '@moped/system';
import { endOfBlanks } from '../grammar/characters.js';
import { hasEmptyParentheses } from '../grammar/keyword-names.js';
import { Nesting } from '../grammar/nesting.js';
import type { Identifier } from '../grammar/tree.js';
import { CommandSkimmer, DOUBT } from './command-skimmer.js';
import { Code, Lexer } from './lexer.js';
import { Field, Form, type SkimmingConsumer } from './skimmed.js';

/** From `Form.If` on. */
const PARTS = ['if', 'elsif', 'while', 'else', 'fi', 'od'] as const;

/**
 * Takes the definitions that programs mostly consist of, many times faster than the grammar, and without building the
 * trees of their expressions. It reports nothing: a definition that may have a mistake is left to the grammar.
 */
export class Skimmer extends CommandSkimmer {
  hasProcedures = false;
  /** Where the last token that was taken starts. */
  lastStart = -1;
  private fields = new Int32Array(1024);
  private fieldCount = 0;

  constructor(
    text: string,
    private readonly consumer: SkimmingConsumer,
  ) {
    super(new Lexer(text), (name) => consumer.globalNamed(name));
  }

  /** Hands over the definitions from an offset on. Gives the offset of the first that it doubts, or the text's length. */
  skim(offset: number): number {
    const { lexer } = this;
    for (let next = offset; ; ) {
      const first = lexer.count;
      this.at = first;
      lexer.readDefinition(next);
      const isDeclaration = this.takes(Code.Decl);
      try {
        if (isDeclaration) this.globals();
        else this.procedure();
      } catch (error) {
        if (error !== DOUBT) throw error;
        return endOfBlanks(lexer.text, next);
      }
      this.lastStart = lexer.starts[this.at - 1];
      next = this.lastStart + (isDeclaration ? ';' : 'end').length;
      tick(this.at - first);
    }
  }

  private globals(): void {
    const targets = [this.identifier()];
    while (this.takes(Code.Comma)) targets.push(this.identifier());
    this.expect(Code.Semicolon);
    if (this.hasProcedures) throw DOUBT;
    this.consumer.declareGlobals({ kind: 'decl', targets, initialiser: undefined });
  }

  private procedure(): void {
    const { lexer } = this;
    const resultCount = this.resultCount();
    const { name, start } = this.identifier();
    this.openScope();
    this.expect(Code.Open);
    if (lexer.codes[this.at] !== Code.Close) this.declareAll();
    const parameters = this.locals.map((code) => ({ name: lexer.nameOf(code), start }));
    this.expect(Code.Close);
    this.expect(Code.Begin);
    const enforced: [number, number][] = [];
    for (;;) {
      const first = this.at + 1;
      if (this.takes(Code.Decl)) this.declareAll();
      else if (!this.takes(Code.Enforce)) break;
      else if (this.condition()) enforced.push([first, this.at]);
      else throw DOUBT;
      this.expect(Code.Semicolon);
    }
    this.body();
    const [body, end] = [this.fields.slice(0, this.fieldCount), lexer.starts[this.at++]];
    if (hasEmptyParentheses(lexer.text, end + 'end'.length)) throw DOUBT;
    this.hasProcedures = true;
    this.consumer.defineProcedure({
      lexer,
      name,
      start,
      resultCount,
      parameters,
      locals: this.locals,
      unread: this.unread(),
      enforced,
      body,
      end,
    });
  }

  private resultCount(): number {
    if (this.takes(Code.Void) || !this.takes(Code.Bool)) return 0;
    if (!this.takes(Code.Less)) return 1;
    const { codes, starts, text } = this.lexer;
    const code = codes[this.at];
    const count = Number.parseInt(text.slice(starts[this.at], starts[++this.at]), 10);
    if (code < Code.Zero || code > Code.Numeral || count > LIMITS.encodedBits) throw DOUBT;
    this.expect(Code.Greater);
    return count;
  }

  private body(): void {
    const { codes } = this.lexer;
    const nesting = new Nesting(() => 0);
    this.fieldCount = 0;
    for (let code = codes[this.at]; code !== Code.End; code = codes[this.at]) {
      const opening = this.at;
      let form = Form.Label;
      if (code >= Code.FirstName && codes[opening + 1] === Code.Colon) this.at += 2;
      else if (this.takes(Code.Semicolon)) continue;
      else if (code < Code.If || code > Code.Od) form = this.simpleStatement(code);
      else {
        form = this.partOfCompound(code);
        if (nesting.accept(PARTS[form - Form.If], 0) || nesting.depth > LIMITS.nesting) throw DOUBT;
      }
      this.record(form, opening);
    }
    if (nesting.depth > 0) throw DOUBT;
  }

  private record(form: Form, opening: number): void {
    tick();
    const at = this.fieldCount;
    this.fieldCount += Field.Count;
    if (this.fieldCount > this.fields.length) this.fields = grown(this.fields, this.fieldCount);
    const { fields } = this;
    fields[at + Field.Form] = form;
    fields[at + Field.Opening] = opening;
    fields[at + Field.Closer] = this.at - 1;
    fields[at + Field.Values] = this.valueCount;
    fields[at + Field.Targets] = this.targetCount;
  }

  private partOfCompound(code: Code): Form {
    this.at++;
    if (code === Code.Fi) return Form.Fi;
    if (code === Code.Else) return Form.Else;
    if (code === Code.Od) return Form.Od;
    if (code === Code.Then || code === Code.Do) throw DOUBT;
    this.valueCount = this.condition() ? 1 : 0;
    this.expect(code === Code.While ? Code.Do : Code.Then);
    return code === Code.If ? Form.If : code === Code.Elsif ? Form.Elsif : Form.While;
  }

  private simpleStatement(code: Code): Form {
    let form = Form.Skip;
    if (code < Code.FirstName) this.at++;
    if (code >= Code.FirstName) form = this.assignmentOrCall() ? Form.Call : Form.Assign;
    else if (code === Code.Goto) {
      form = Form.Goto;
      do this.name();
      while (this.takes(Code.Comma));
    } else if (code === Code.Assume || code === Code.Assert) {
      form = code === Code.Assume ? Form.Assume : Form.Assert;
      this.valueCount = this.condition() ? 1 : 0;
    } else if (code === Code.Return) {
      form = Form.Return;
      this.valueCount = this.lexer.codes[this.at] === Code.Semicolon ? 0 : this.expressions();
    } else if (code === Code.Dead) {
      form = Form.Dead;
      this.targets(false);
    } else if (code === Code.Print) {
      this.argumentList();
      if (this.valueCount === 0) throw DOUBT;
    } else if (code !== Code.Skip) throw DOUBT;
    this.expect(Code.Semicolon);
    return form;
  }

  /**
   * Says whether its lowering can wait. One with a constant cannot: it may be always false, and then its branch gets
   * no rule.
   */
  private condition(): boolean {
    this.hasVariable = this.hasConstant = false;
    this.expression(0);
    return this.hasVariable && !this.hasConstant;
  }

  private identifier(): Identifier {
    const start = this.lexer.starts[this.at];
    return { name: this.lexer.nameOf(this.name()), start };
  }
}
