import type { Diagnostics, SourceText } from '@moped/system';
import { parseByGrammar } from './formula-parser.js';
import type { Dialect, FormulaTree, Precedence } from './tree.js';

/** A word that is no constant. */
const PLAIN_NAME = /^(?!(?:true|false)$)[A-Za-z_]\w*$/;

/** The formula that is the whole of `source`. Throws an InputError that points into it. */
export function parseFormula(
  source: SourceText,
  dialect: Dialect,
  precedence: Precedence,
  diagnostics: Diagnostics,
): FormulaTree {
  const { text } = source;
  // Building the grammar takes longer than a small check does, and most targets are one name.
  if (dialect === 'target' && PLAIN_NAME.test(text))
    return { kind: 'name', name: text, span: { start: 0, end: text.length } };
  return parseByGrammar(source, dialect, precedence, diagnostics);
}
