import type { Diagnostics, SourceText } from '@moped/system';
import { EOF } from 'chevrotain';
import type { GrammarOptions } from '../parsing/grammar-parser.js';
import { describeToken, type Explanation, type Mistake } from '../parsing/mistakes.js';
import { explainUnclosed } from '../parsing/strays.js';
import { spanOf } from '../parsing/tokens.js';
import { scanFormula } from './formula-scanner.js';
import { FormulaGrammar } from './grammar.js';
import { hintFor } from './hints.js';
import { type Chain, treeOf } from './precedence.js';
import { warnOfMopedReading } from './readings.js';
import { FORMULA_TOKENS } from './tokens.js';
import type { Dialect, FormulaTree, Precedence } from './tree.js';

export class FormulaParser extends FormulaGrammar {
  private dialect: Dialect = 'ltl';

  constructor(options?: GrammarOptions) {
    super(FORMULA_TOKENS, options);
    this.performSelfAnalysis();
  }

  read(source: SourceText, dialect: Dialect, precedence: Precedence, diagnostics: Diagnostics): FormulaTree {
    this.dialect = dialect;
    const tokens = scanFormula(source.text, dialect, precedence);
    const chain = this.orFail(this.parse(source, tokens, diagnostics, () => this.formula()));
    const tree = treeOf(chain, precedence, source);
    if (dialect === 'ltl' && precedence === 'textbook') warnOfMopedReading(tokens, chain, tree, source, diagnostics);
    return tree;
  }

  private readonly formula = this.RULE('formula', (): Chain => {
    const chain = this.SUBRULE(this.chain);
    this.CONSUME(EOF);
    return chain;
  });

  protected override explain(mistake: Mistake): Explanation {
    const { found, rule } = mistake;
    const usual =
      rule === 'formula'
        ? { message: `expected an operator, found ${describeToken(found)}`, span: spanOf(found) }
        : super.explain(mistake);
    const hint = hintFor(mistake, this.dialect);
    return explainUnclosed(found) ?? (hint ? { ...usual, hint } : usual);
  }
}

let parser: FormulaParser | undefined;

export function parseByGrammar(
  source: SourceText,
  dialect: Dialect,
  precedence: Precedence,
  diagnostics: Diagnostics,
): FormulaTree {
  parser ??= new FormulaParser();
  return parser.read(source, dialect, precedence, diagnostics);
}
