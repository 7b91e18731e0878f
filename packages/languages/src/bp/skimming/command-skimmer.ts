import { grown } from '@moped/system';
import type { Identifier } from '../grammar/tree.js';
import { Code, type Lexer } from './lexer.js';
import type { SkimmingConsumer } from './skimmed.js';

/** Thrown to leave a definition to the grammar. */
export const DOUBT = new Error('only the grammar can judge this');

/** Each bracket, `=>` and `?` can add six levels to a tree, and those are limited. */
const MAX_DEPTH = 50;
const GLOBAL = -1;

/** The lower layer of the skimmer: checks commands and their names, and builds nothing. */
export abstract class CommandSkimmer {
  protected at = 0;
  /** Of the current procedure: the parameters, the declared ones, then those that are only assigned. */
  protected locals: number[] = [];
  /** Of the latest command. */
  protected targetCount = 0;
  protected valueCount = 0;
  /** Whether the expressions so far have had any. */
  protected hasVariable = false;
  protected hasConstant = false;
  /** By a name's code: GLOBAL, or the last procedure that had it as a local. */
  private owners = new Int32Array(0);
  /** By a name's code, the first token of the last command that assigned it. */
  private assignedAt = new Int32Array(0);
  /** By a name's code, the last procedure that read it. */
  private readIn = new Int32Array(0);
  /** The tokens at which an assignment has declared a local of the current procedure. */
  private undeclared: number[] = [];
  private procedureNumber = 0;
  private allowsPrimes = false;

  constructor(
    protected readonly lexer: Lexer,
    private readonly globalNamed: SkimmingConsumer['globalNamed'],
  ) {}

  protected openScope(): void {
    this.owners = grown(this.owners, this.lexer.codeCount);
    this.assignedAt = grown(this.assignedAt, this.lexer.codeCount);
    this.readIn = grown(this.readIn, this.lexer.codeCount);
    this.undeclared = [];
    this.procedureNumber++;
    this.locals = [];
    this.allowsPrimes = false;
  }

  /** A local that hides a global is doubted, so a statement means the same in all procedures that are skimmed. */
  protected declareAll(): void {
    do {
      const code = this.name();
      if (this.isInScope(code)) throw DOUBT;
      this.declare(code);
    } while (this.takes(Code.Comma));
  }

  /** Checks a command that starts with a name, and says whether it is a call. */
  protected assignmentOrCall(): boolean {
    const { codes } = this.lexer;
    this.targetCount = codes[this.at + 1] === Code.Open ? 0 : this.targets(true);
    if (this.targetCount > 0) this.expect(Code.Assign);
    if (codes[this.at] >= Code.FirstName && codes[this.at + 1] === Code.Open) {
      this.at++;
      this.argumentList();
      return true;
    }
    if (this.expressions() !== this.targetCount) throw DOUBT;
    this.allowsPrimes = this.takes(Code.Constrain);
    if (this.allowsPrimes) this.expression(0);
    this.allowsPrimes = false;
    return false;
  }

  protected targets(mayDeclare: boolean): number {
    const first = this.at;
    do {
      const code = this.name();
      if (this.assignedAt[code] === first) throw DOUBT;
      this.assignedAt[code] = first;
      if (this.isInScope(code)) continue;
      if (!mayDeclare || this.lexer.nameOf(code).endsWith('$')) throw DOUBT;
      this.undeclared.push(this.at - 1);
      this.declare(code);
    } while (this.takes(Code.Comma));
    return (this.at + 1 - first) >> 1;
  }

  protected unread(): Identifier[] {
    const { codes, starts } = this.lexer;
    return this.undeclared
      .filter((at) => this.readIn[codes[at]] !== this.procedureNumber)
      .map((at) => ({ name: this.lexer.nameOf(codes[at]), start: starts[at] }));
  }

  protected argumentList(): void {
    this.expect(Code.Open);
    this.valueCount = this.lexer.codes[this.at] === Code.Close ? 0 : this.expressions();
    this.expect(Code.Close);
  }

  protected expressions(): number {
    let count = 0;
    do {
      this.expression(0);
      count++;
    } while (this.takes(Code.Comma));
    return count;
  }

  protected expression(outerDepth: number): void {
    const { codes } = this.lexer;
    let depth = outerDepth + 1;
    for (;;) {
      let code = codes[this.at++];
      while (code === Code.Not) code = codes[this.at++];
      if (code === Code.Prime && this.allowsPrimes) code = this.name();
      if (depth > MAX_DEPTH) throw DOUBT;
      if (code >= Code.FirstName) {
        if (!this.isInScope(code)) throw DOUBT;
        this.hasVariable = true;
        this.readIn[code] = this.procedureNumber;
      } else if (code >= Code.True && code <= Code.One) this.hasConstant = true;
      else if (code === Code.Open) this.enclosed(depth, Code.Close);
      else if (code === Code.Schoose) {
        this.expect(Code.OpenBracket);
        this.enclosed(depth, Code.Comma);
        this.enclosed(depth, Code.CloseBracket);
      } else if (code !== Code.Star && code !== Code.Question) throw DOUBT;
      const operator = codes[this.at];
      if (operator === Code.Doubt || operator > Code.Differs) break;
      // The grammar warns of a second `=>`.
      if (operator === Code.Implies && ++depth > outerDepth + 2) throw DOUBT;
      this.at++;
    }
    if (!this.takes(Code.Question)) return;
    this.enclosed(depth, Code.Colon);
    this.expression(depth);
  }

  protected name(): number {
    const code = this.lexer.codes[this.at++];
    if (code < Code.FirstName) throw DOUBT;
    return code;
  }

  protected takes(code: Code): boolean {
    const isThere = this.lexer.codes[this.at] === code;
    if (isThere) this.at++;
    return isThere;
  }

  protected expect(code: Code): void {
    if (this.lexer.codes[this.at++] !== code) throw DOUBT;
  }

  private enclosed(depth: number, closer: Code): void {
    this.expression(depth);
    this.expect(closer);
  }

  private isInScope(code: number): boolean {
    const owner = this.owners[code];
    if (owner !== 0) return owner === this.procedureNumber || owner === GLOBAL;
    const global = this.globalNamed(this.lexer.nameOf(code));
    if (global === 'typed') throw DOUBT;
    if (!global) return false;
    this.owners[code] = GLOBAL;
    return true;
  }

  private declare(code: number): void {
    this.owners[code] = this.procedureNumber;
    this.locals.push(code);
  }
}
