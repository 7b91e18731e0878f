import { EOF } from 'chevrotain';
import type { Mistake } from '../parsing/mistakes.js';
import { beginsFormula, INFIX_LETTER } from './formula-scanner.js';
import { Close, Infix, Name, Prefix } from './tokens.js';
import type { Dialect } from './tree.js';

const REPLACEMENTS = new Map([
  ['~', '!'],
  ['not', '!'],
  ['and', '&&'],
  ['or', '||'],
  ['implies', '->'],
  ['until', 'U'],
  ['always', '[]'],
  ['eventually', '<>'],
  ['next', 'X'],
  ['since', 'U^-'],
  ['once', '<>^-'],
]);

/** The textbooks' letters for the past. */
const PAST = new Map(Object.entries({ S: 'U^-', O: '<>^-', H: '[]^-', Y: 'X^-' }));

/** The likely fix for a mistake that is common in formulas. */
export function hintFor(mistake: Mistake, dialect: Dialect): string | undefined {
  return arrowHint(mistake) ?? dialectHint(mistake, dialect) ?? operatorHint(mistake) ?? punctuationHint(mistake);
}

function arrowHint({ found: { image } }: Mistake): string | undefined {
  if (!/^<*[-=~]+>+$/.test(image) || /^<?->$/.test(image)) return undefined;
  return `write '${image.startsWith('<') ? '<->' : '->'}' for '${image}'`;
}

function dialectHint({ found, previous }: Mistake, dialect: Dialect): string | undefined {
  const word = previous?.tokenType === Name && (beginsFormula(found) || found.image === '[') ? previous.image : '';
  if (dialect !== 'ctl' && /^[AE][XFG]?$/.test(word)) return 'path quantifiers need --ctl';
  const isTemporal =
    /^(\[\s*]|<>)$/.test(found.image) ||
    INFIX_LETTER.test(found.image) ||
    /^[XFG]+$/.test(found.image === '^' ? (previous?.image ?? '') : word);
  if (dialect === 'target' && isTemporal)
    return 'targets and --from take no temporal operators; an LTL formula is checked without -r';
  return undefined;
}

function operatorHint({ expected, found, previous }: Mistake): string | undefined {
  if (expected === 'a formula') {
    const letter = [previous, found].find(
      (token) => (token?.tokenType === Prefix || token?.tokenType === Infix) && /^[A-Z]$/.test(token.image),
    );
    const isOperandMissing = [EOF, Close, Infix].includes(found.tokenType);
    if (letter && isOperandMissing)
      return `'${letter.image}' is an operator; write "${letter.image}" for a proposition of that name`;
    return undefined;
  }
  if (found.image === '(' && /^(call|return)s?$/.test(previous?.image ?? ''))
    return "'call(f)' and 'return(f)' take the name of one procedure";
  for (const word of [found.image, previous?.image ?? '']) {
    const replacement = REPLACEMENTS.get(word.toLowerCase()) ?? PAST.get(word);
    if (replacement) return `write '${replacement}' for '${word}'`;
  }
  return beginsFormula(found) ? "is an operator such as '&&' or '->' missing before this?" : undefined;
}

function punctuationHint({ found: { image }, expected, rule }: Mistake): string | undefined {
  if (image === '^') return "the suffixes '^a', '^c' and '^-' follow a temporal operator at once, as in 'X^a p'";
  if (image === '~') return "write '!' for '~'";
  if (/^([=!<>]?=|[<>+*[-])$/.test(image) && expected !== 'a formula')
    return 'a condition on variables goes in braces, as in {x < 3}';
  if (image === '[' || image === '<') return "'always' is '[]' and 'eventually' is '<>'";
  if (image === ':') return "write 'procedure:label' or 'control:symbol', with a name on each side";
  if (image === ',') return "join alternatives with '||'";
  if (image === ')' && rule === 'formula') return "this ')' closes nothing";
  return undefined;
}
