import type { SourceText } from '@moped/system';
import { type Explanation, explainMistake, type Mistake } from '../../parsing/mistakes.js';
import { spanOf } from '../../parsing/tokens.js';
import { suggest } from '../../text/suggestions.js';
import { explainHiddenCode } from './hidden-code.js';

const KEYWORDS = ['define', 'global', 'local', 'bool', 'int', 'atoms', 'weight'];
/** No grammar rule is open there. */
const BETWEEN_STATEMENTS = '';

export function explainPdsMistake(mistake: Mistake, source: SourceText): Explanation {
  const { found, previous, rule } = mistake;
  if (found.image === '"')
    return { message: 'this label is not closed', span: spanOf(found), hint: 'a label ends with " on the same line' };
  const hiddenCode = explainHiddenCode(source, found.startOffset);
  if (hiddenCode) return hiddenCode;
  const isAfterFirstWord = previous && rule === 'rule' && mistake.expected === "'<'";
  const keyword = isAfterFirstWord ? suggest(previous.image, KEYWORDS) : undefined;
  if (previous && keyword)
    return { message: `unknown word '${previous.image}'`, span: spanOf(previous), hint: keyword };
  const expected = rule === BETWEEN_STATEMENTS ? 'a declaration or a rule' : mistake.expected;
  const general = explainMistake({ ...mistake, expected }, source);
  return { ...general, hint: knownFix(mistake, source) ?? general.hint };
}

function knownFix({ expected, found, previous, rule }: Mistake, source: SourceText): string | undefined {
  const { image, startOffset } = found;
  const ahead = source.text.slice(startOffset, startOffset + 2);
  if (ahead === '//' || ahead === '/*' || (previous?.image === '/' && /[/*]/.test(image)))
    return "comments start with '#' or '%'";
  if (previous?.image === '-' && image === '>') return "write '=>' for implication";
  if (expected === "'-->'") return "a rule reads 'p <a> --> q <b c>'";
  if (rule === 'integer' && expected === "'('") return "give the number of bits, as in 'int x(8)'";
  if (rule === 'quantifier') return `a quantifier reads 'A i (0, 3) …', and 'A' and 'E' cannot name variables`;
  if (expected === 'a name' && /^(A|E|define|global|local|bool|int)$/.test(image)) return `'${image}' is a keyword`;
  if (rule === 'definition' || (rule === 'operand' && image === '='))
    return "a definition reads 'define N 3', and a comparison 'x = y'";
  if (previous?.image === ']' && image.startsWith("'")) return "put the prime before the index, as in a'[i]";
  if (rule === 'rule' && expected === "'<'" && /^(bool|int)$/.test(previous?.image ?? ''))
    return "begin declarations with 'global' or 'local (…)'";
  if (rule === 'rule' && expected === "'>'" && image === ',') return 'separate stack symbols by spaces';
  if (rule === 'rule' && expected === "'>'" && /^[*+?|[.]/.test(image))
    return "a rule with patterns takes the arrow '==>'";
  if (rule === 'rule' && expected === "'>'" && /^\w/.test(image))
    return "'-->' replaces one symbol; a rule that replaces several takes the arrow '==>'";
  if (rule === BETWEEN_STATEMENTS && image === ';') return "remove it: only variable declarations end with ';'";
  if (rule === BETWEEN_STATEMENTS && image.startsWith('"')) return 'the label goes before the expression';
  if (rule === BETWEEN_STATEMENTS && /^[&|^)]/.test(image))
    return "a rule's whole expression stands in one pair of parentheses";
  return undefined;
}
