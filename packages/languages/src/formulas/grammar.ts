import { InputError, tick } from '@moped/system';
import { EOF } from 'chevrotain';
import { GrammarParser } from '../parsing/grammar-parser.js';
import type { Explanation, Mistake } from '../parsing/mistakes.js';
import { explainUnclosed } from '../parsing/strays.js';
import { spanOf, type Token } from '../parsing/tokens.js';
import { atomOf } from './atoms.js';
import { type Chain, type Link, treeOf } from './precedence.js';
import { Close, CloseBracket, Constant, Infix, Open, OpenBracket, Operand, Prefix } from './tokens.js';
import type { FormulaTree } from './tree.js';

/** The rules for formulas, which never claims and HOA use for their guards. Precedence is settled afterwards. */
export abstract class FormulaGrammar extends GrammarParser {
  protected readonly guard = this.RULE('guard', (): FormulaTree => {
    const chain = this.SUBRULE(this.chain);
    return this.ACTION(() => treeOf(chain, 'textbook', this.source));
  });

  protected readonly chain = this.RULE('chain', (): Chain => {
    const links: Link[] = [];
    this.SUBRULE(this.term, { ARGS: [links] });
    this.MANY(() => {
      links.push({ kind: 'infix', token: this.CONSUME(Infix) });
      this.SUBRULE2(this.term, { ARGS: [links] });
    });
    return links;
  });

  private readonly term = this.RULE('term', (links: Link[] = []): void => {
    this.MANY(() => links.push({ kind: 'prefix', token: this.CONSUME(Prefix) }));
    this.OR({
      ERR_MSG: 'a formula',
      DEF: [
        {
          ALT: () => {
            const operand = this.CONSUME(Operand);
            this.ACTION(() => links.push({ kind: 'operand', tree: this.operandOf(operand) }));
          },
        },
        { ALT: () => links.push(this.group(0, Open, Close)) },
        { ALT: () => links.push(this.group(1, OpenBracket, CloseBracket)) },
      ],
    });
  });

  /** `index` tells Chevrotain the two uses in one rule apart. */
  private group(index: number, opener: typeof Open, closer: typeof Close): Link {
    const open = this.consume(index, opener);
    const chain = this.nested(() => this.subrule(index, this.chain));
    const close = this.consume(index, closer);
    return { kind: 'group', chain, span: { start: open.startOffset, end: close.startOffset + 1 } };
  }

  private operandOf(operand: Token): FormulaTree {
    tick();
    if (operand.tokenType !== Constant) return atomOf(operand, this.source, this.diagnostics);
    return { kind: 'constant', value: !/^(false|f|0)$/i.test(operand.image), span: spanOf(operand) };
  }

  protected override explain(mistake: Mistake): Explanation {
    const expected = mistake.expected === EOF.name ? 'the end of the input' : mistake.expected;
    return explainUnclosed(mistake.found) ?? super.explain({ ...mistake, expected });
  }

  /** What `parse` gave, or else the error that it reported. */
  protected orFail<T>(result: T | undefined): T {
    if (result === undefined) throw new InputError(this.diagnostics.items);
    return result;
  }
}
