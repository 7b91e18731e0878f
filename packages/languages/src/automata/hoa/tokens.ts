import {
  Close,
  CloseBracket,
  Constant,
  FORMULA_TOKENS,
  Infix,
  Open,
  OpenBracket,
  Operand,
  Prefix,
} from '../../formulas/tokens.js';
import { firstMatch, type Lexeme, scan, type TokenTable } from '../../parsing/scanner.js';
import { type Token, tokenType } from '../../parsing/tokens.js';

export const Version = tokenType('Version', "'HOA:'");
export const States = tokenType('States', "'States:'");
export const Start = tokenType('Start', "'Start:'");
export const Propositions = tokenType('Propositions', "'AP:'");
export const Alias = tokenType('Alias', "'Alias:'");
export const Acceptance = tokenType('Acceptance', "'Acceptance:'");
export const OtherHeader = tokenType('OtherHeader', 'a header');
export const State = tokenType('State', "'State:'");
export const Body = tokenType('Body', "'--BODY--'");
export const End = tokenType('End', "'--END--'");
export const Abort = tokenType('Abort', "'--ABORT--'");
export const Integer = tokenType('Integer', 'a number', Operand);
export const AliasName = tokenType('AliasName', "a name that begins with '@'", Operand);
const SetCondition = tokenType('SetCondition', 'an acceptance condition', Operand);
export const Identifier = tokenType('Identifier', 'a name');
export const Text = tokenType('Text', 'a string');
export const OpenSets = tokenType('OpenSets', "'{'");
export const CloseSets = tokenType('CloseSets', "'}'");

const TABLE: TokenTable = [
  [/\d+/y, Integer],
  [/\[/y, OpenBracket],
  [/]/y, CloseBracket],
  [/[&|]/y, Infix],
  [/!/y, Prefix],
  [/\(/y, Open],
  [/\)/y, Close],
  [/\{/y, OpenSets],
  [/}/y, CloseSets],
  [/State:/y, State],
  [/HOA:/y, Version],
  [/States:/y, States],
  [/Start:/y, Start],
  [/AP:/y, Propositions],
  [/Alias:/y, Alias],
  [/Acceptance:/y, Acceptance],
  [/[A-Za-z_][\w.-]*:/y, OtherHeader],
  [/(Inf|Fin)\s*\([\s!]*\d+\s*\)/y, SetCondition],
  [/[tf](?![\w.-])/y, Constant],
  [/[A-Za-z_][\w.-]*/y, Identifier],
  [/@[\w.-]+/y, AliasName],
  [/"[^"\\]*(\\.[^"\\]*)*"/sy, Text],
  [/--BODY--/y, Body],
  [/--END--/y, End],
  [/--ABORT--/y, Abort],
];

export function hoaVocabulary() {
  return [...new Set([...FORMULA_TOKENS, ...TABLE.map(([, type]) => type)])];
}

export function scanHoa(text: string): Token[] {
  return scan(text, (_, at) => (text.startsWith('/*', at) ? nestedComment(text, at) : firstMatch(TABLE, text, at)));
}

function nestedComment(text: string, start: number): Lexeme | undefined {
  const delimiters = /\/\*|\*\//g;
  delimiters.lastIndex = start;
  for (let depth = 0, match = delimiters.exec(text); match; match = delimiters.exec(text)) {
    depth += match[0] === '/*' ? 1 : -1;
    if (depth === 0) return { end: delimiters.lastIndex };
  }
  return undefined;
}
