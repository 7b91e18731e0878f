import type { SourceText } from '@moped/system';
import { EOF } from 'chevrotain';
import { type Explanation, explainMistake, type Mistake } from '../../parsing/mistakes.js';
import { spanOf, type Token } from '../../parsing/tokens.js';
import { suggest } from '../../text/suggestions.js';
import { keywords, vocabulary } from './vocabulary.js';

/** What people write out of habit from other languages. */
export const FOREIGN = new Map([
  ['#', "a comment starts with '//'"],
  ['%', "a comment starts with '//'"],
  ['and', "write '&'"],
  ['or', "write '|'"],
  ['not', "write '!'"],
  ['elif', "write 'elsif'"],
  ['endif', "write 'fi'"],
  ['done', "write 'od'"],
  ['endwhile', "write 'od'"],
  ['var', "write 'decl'"],
  ['int', "write 'decl int x(8);' for a variable of 8 bits, and 'int(8) f()' for a result"],
  ['for', "the only loop is 'while … do … od'"],
  ['break', "leave a loop with 'goto'"],
  ['continue', "go back with 'goto'"],
]);

const UNCLOSED = new Map([
  ['/*', { message: 'this comment is never closed', hint: "add '*/'" }],
  ['stack(', { message: 'this stack pattern is never closed', hint: "add ')'" }],
  ['{', { message: "this '{' is not closed on its line", hint: "a name in braces ends with '}'" }],
]);

const BLOCKS = new Map([
  ["'then'", "'then … fi'"],
  ["'do'", "'do … od'"],
  ["'begin'", "'begin … end'"],
]);

/** `first` is the first token of the statement or definition in which the mistake lies. */
export function explainProgramMistake(mistake: Mistake, first: Token | undefined, source: SourceText): Explanation {
  const { expected, found } = mistake;
  const general = explainMistake(mistake, source);
  const block = found.image.startsWith('{') && BLOCKS.get(expected);
  if (block) return { ...general, span: spanOf(found), hint: `write ${block} in place of braces` };
  const unclosed = UNCLOSED.get(found.image);
  if (unclosed) return { ...unclosed, span: spanOf(found) };
  if (found.image === '#' && /^#\s*define\b/.test(source.text.slice(found.startOffset, found.startOffset + 20)))
    return { ...general, span: spanOf(found), hint: "write 'define' without the '#', before the procedures" };
  const aboutFirst = first && found.tokenType !== EOF && hintAtFirst(first, expected, found);
  if (aboutFirst) return { ...general, span: spanOf(first), hint: aboutFirst };
  const aboutFound = hintAtFound(mistake, first, source);
  return aboutFound ? { ...general, span: spanOf(found), hint: aboutFound } : general;
}

/** A statement that starts with a misspelt keyword is taken for an assignment or a call, and fails later. */
function hintAtFirst(first: Token, expected: string, found: Token): string | undefined {
  const { tokens: t } = vocabulary();
  const isAssignment = first.tokenType === t.Name && expected === "':='" && found.image !== '=';
  const isHead = first.tokenType === t.Callee && [t.Then, t.Do, t.Operator].includes(found.tokenType);
  return isAssignment || isHead ? (FOREIGN.get(first.image) ?? suggestKeyword(first.image)) : undefined;
}

function suggestKeyword(word: string): string | undefined {
  const candidates = keywords().filter((keyword) => keyword.length > 1);
  return word.length > 1 ? suggest(word, candidates) : undefined;
}

function hintAtFound(
  { expected, found, previous }: Mistake,
  first: Token | undefined,
  source: SourceText,
): string | undefined {
  const { tokens: t } = vocabulary();
  const type = found.tokenType;
  const isKeyword = keywords().includes(found.image);
  if (expected === "':='" && found.image === '=') return "an assignment is written ':='";
  if (expected === "':='" && type === t.Operator && source.text[found.startOffset + found.image.length] === '=')
    return `write 'x := x ${found.image} …'`;
  if (previous?.tokenType === t.Numeral && type === t.Name && spanOf(previous).end === found.startOffset)
    return 'a number is written as 255 or 0xFF, without a suffix';
  if (expected === "':='" && type === t.Semicolon) return "assign a value with ':=', or call a procedure with '()'";

  if (type === t.Assign && expected !== "';'" && previous?.tokenType === t.Name) return "compare with '='";
  if (type === t.Prime && previous?.tokenType === t.Name) return `the prime comes first: '${previous.image}`;
  if (type === t.Bool && previous?.tokenType === t.Open) return 'a Boolean parameter needs no type';
  if ((type === t.Bool && expected === 'a statement') || (previous?.tokenType === t.Bool && type === t.Name))
    return "variables are declared with 'decl'";
  if (expected === "';'" && first?.tokenType === t.Callee && (type === t.Operator || type === t.Question))
    return "a statement cannot be an expression: assign it, to '_' if its value is not needed";
  if (type === t.Int && previous?.tokenType === t.Comma) return "begin another 'decl int'";
  if (isKeyword && (expected === 'a name' || expected === 'a label')) return `'${found.image}' is a keyword`;
  if (expected === 'a declaration or a procedure' && previous?.tokenType === t.End)
    return "the 'end' before this has closed the procedure";
  if (expected === 'a declaration or a procedure' && type === t.Name)
    return FOREIGN.get(found.image) ?? suggest(found.image, ['decl', 'define', 'void', 'bool']);
  if (expected === t.Callee.LABEL && type === t.Name) return `write '${found.image}()'`;
  if (previous?.image === 'not') return FOREIGN.get('not');
  return FOREIGN.get(found.image) ?? (type === t.Invalid ? 'remove this character' : undefined);
}
