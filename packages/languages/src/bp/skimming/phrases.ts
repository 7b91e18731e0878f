import { applyPrecedence, depthAbove, negation } from '../grammar/precedence.js';
import type { Command, Formula, Identifier, Phrase } from '../grammar/tree.js';
import { Code, type Lexer } from './lexer.js';

/** By code. */
const OPERATORS = ['', '&', '|', '^', '=', '=>', '!='];
const NOTHING: readonly never[] = [];

/** A phrase that the skimmer has found free of mistakes. Its tree is built when it is first asked for. */
export class SkimmedPhrase implements Phrase {
  private tree: Command | undefined = undefined;

  /** `first` and `limit` are the tokens of its command, without a keyword before it or a closer after it. */
  constructor(
    private readonly lexer: Lexer,
    readonly id: number,
    readonly kind: Phrase['kind'],
    readonly verb: Command['kind'],
    readonly start: number,
    readonly end: number,
    private readonly first: number,
    private readonly limit: number,
    readonly canWait: boolean,
  ) {}

  get command(): Command {
    this.tree ??= new TreeReader(this.lexer, this.first).command(this.verb, this.limit);
    return this.tree;
  }

  names(): string[] {
    const { codes, names } = this.lexer;
    const found: string[] = [];
    for (let at = this.first; at < this.limit; at++) if (codes[at] >= Code.FirstName) found.push(names[codes[at]]);
    return found;
  }

  conjuncts(): Phrase[] {
    const { lexer, limit } = this;
    const parts: Phrase[] = [];
    for (let at = this.first, first = at, depth = 0; at <= limit; at++) {
      const code = at < limit ? lexer.codes[at] : Code.And;
      if (code === Code.Open || code === Code.OpenBracket) depth++;
      else if (code === Code.Close || code === Code.CloseBracket) depth--;
      else if (depth > 0) continue;
      else if (code === Code.Or || code === Code.Xor || code === Code.Implies || code === Code.Question) return [this];
      else if (code === Code.And) {
        parts.push(new SkimmedPhrase(lexer, this.id, this.kind, this.verb, this.start, this.end, first, at, true));
        first = at + 1;
      }
    }
    return parts;
  }
}

/** Builds the grammar's trees from tokens that are known to be right. */
class TreeReader {
  private limit = 0;

  constructor(
    private readonly lexer: Lexer,
    private at: number,
  ) {}

  command(kind: Command['kind'], limit: number): Command {
    this.limit = limit;
    switch (kind) {
      case 'assign': {
        const [targets, values] = [this.names(), this.after(1).formulas()];
        return { kind, targets, values, constraint: this.takes(Code.Constrain) ? this.formula() : undefined };
      }
      case 'call': {
        const hasTargets = this.lexer.codes[this.at + 1] !== Code.Open;
        const targets = hasTargets ? this.names() : NOTHING;
        return { kind, targets, callee: this.after(+hasTargets).name(), values: this.after(1).formulas() };
      }
      case 'print':
      case 'return':
        return { kind, values: this.after(+(kind === 'print')).formulas() };
      case 'goto':
        return { kind, labels: this.names() };
      case 'dead':
        return { kind, targets: this.names() };
      case 'decl':
        return { kind, targets: this.names(), initialiser: undefined };
      default:
        return { kind, condition: this.formula() };
    }
  }

  private after(tokens: number): this {
    this.at += tokens;
    return this;
  }

  private takes(code: Code): boolean {
    const isThere = this.lexer.codes[this.at] === code;
    if (isThere) this.at++;
    return isThere;
  }

  private name(): Identifier {
    const { codes, names, starts } = this.lexer;
    return { name: names[codes[this.at]], start: starts[this.at++] };
  }

  private names(): Identifier[] {
    const names = [this.name()];
    while (this.takes(Code.Comma)) names.push(this.name());
    return names;
  }

  private formulas(): readonly Formula[] {
    if (this.at >= this.limit || this.lexer.codes[this.at] === Code.Close) return NOTHING;
    const formulas = [this.formula()];
    while (this.takes(Code.Comma)) formulas.push(this.formula());
    return formulas;
  }

  private formula(): Formula {
    const { codes } = this.lexer;
    let chain = this.operand();
    if (this.at < this.limit && codes[this.at] <= Code.Differs) {
      const operands = [chain];
      const operators: string[] = [];
      while (this.at < this.limit && codes[this.at] <= Code.Differs) {
        operators.push(OPERATORS[codes[this.at++]]);
        operands.push(this.operand());
      }
      chain = applyPrecedence(operands, operators);
    }
    if (!this.takes(Code.Question)) return chain;
    const operands = [chain, this.formula(), this.after(1).formula()] as const;
    return { kind: 'conditional', operands, depth: depthAbove(operands) };
  }

  private operand(): Formula {
    const { codes, names, starts } = this.lexer;
    let isNegated = false;
    for (; codes[this.at] === Code.Not; this.at++) isNegated = !isNegated;
    const start = starts[this.at];
    const code = codes[this.at++];
    let operand: Formula;
    if (code >= Code.FirstName) operand = { kind: 'variable', name: names[code], start };
    else if (code === Code.Prime) operand = { kind: 'primed', ...this.name() };
    else if (code <= Code.One) operand = { kind: 'constant', value: code === Code.True || code === Code.One };
    else if (code === Code.Open) operand = this.formula();
    else if (code === Code.Schoose) {
      const operands = [this.after(1).formula(), this.after(1).formula()] as const;
      operand = { kind: 'schoose', operands, depth: depthAbove(operands), start };
    } else operand = { kind: 'arbitrary', start };
    if (code === Code.Open || code === Code.Schoose) this.at++;
    return isNegated ? negation(operand) : operand;
  }
}
