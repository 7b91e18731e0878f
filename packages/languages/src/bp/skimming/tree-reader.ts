import { applyPrecedence, depthAbove, negated, variable } from '../grammar/precedence.js';
import type { Command, Formula, Identifier } from '../grammar/tree.js';
import { Code, type Lexer } from './lexer.js';

/** By code. */
const OPERATORS = ['', '&', '|', '^', '=', '=>', '!='];
const NOTHING: readonly never[] = [];

/** Builds the grammar's trees from tokens that are known to be right, and have no keyword before or closer after them. */
export class TreeReader {
  constructor(
    private readonly lexer: Lexer,
    private at: number,
    private readonly limit: number,
  ) {}

  command(
    kind: 'assign' | 'return' | 'dead' | 'test' | 'assume' | 'assert',
  ): Exclude<Command, { kind: 'decl' | 'start_thread' }> {
    switch (kind) {
      case 'assign': {
        const [targets, values] = [this.names(), this.after(1).formulas()];
        return { kind, targets, values, constraint: this.takes(Code.Constrain) ? this.formula() : undefined };
      }
      case 'return':
        return { kind, values: this.formulas() };
      case 'dead':
        return { kind, targets: this.names() };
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
    const { codes, starts } = this.lexer;
    return { name: this.lexer.nameOf(codes[this.at]), start: starts[this.at++] };
  }

  names(): Identifier[] {
    const names = [this.name()];
    while (this.takes(Code.Comma)) names.push(this.name());
    return names;
  }

  formulas(): readonly Formula[] {
    if (this.at >= this.limit || this.lexer.codes[this.at] === Code.Close) return NOTHING;
    const formulas = [this.formula()];
    while (this.takes(Code.Comma)) formulas.push(this.formula());
    return formulas;
  }

  formula(): Formula {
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
    const { codes, starts } = this.lexer;
    let negations = 0;
    for (; codes[this.at] === Code.Not; this.at++) negations++;
    const start = starts[this.at];
    const code = codes[this.at++];
    let operand: Formula;
    if (code >= Code.FirstName) operand = variable({ name: this.lexer.nameOf(code), start });
    else if (code === Code.Prime) operand = variable(this.name(), true);
    else if (code <= Code.False) operand = { kind: 'constant', value: code === Code.True, start };
    else if (code <= Code.One) operand = { kind: 'number', value: code === Code.One ? 1n : 0n, start };
    else if (code === Code.Open) operand = this.formula();
    else if (code === Code.Schoose) {
      const operands = [this.after(1).formula(), this.after(1).formula()] as const;
      operand = { kind: 'schoose', operands, depth: depthAbove(operands), start };
    } else operand = { kind: 'arbitrary', start };
    if (code === Code.Open || code === Code.Schoose) this.at++;
    return negated(operand, negations);
  }
}
