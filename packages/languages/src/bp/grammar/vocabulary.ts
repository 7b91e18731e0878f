import type { TokenType } from 'chevrotain';
import { tokenType } from '../../parsing/tokens.js';
import { startsWord } from './characters.js';

/** Token types and their spellings, of which error messages use the first. */
const SPELLINGS = {
  Decl: 'decl',
  Void: 'void',
  Bool: 'bool',
  Begin: 'begin',
  End: 'end',
  If: 'if',
  Then: 'then',
  Elsif: 'elsif elseif',
  Else: 'else',
  Fi: 'fi',
  While: 'while',
  Do: 'do',
  Od: 'od',
  Skip: 'skip',
  StartThread: 'start_thread',
  ThreadMark: 'end_thread atomic_begin atomic_end',
  Print: 'print',
  Goto: 'goto',
  Return: 'return',
  Check: 'assume assert enforce',
  Constrain: 'constrain',
  Schoose: 'schoose',
  Dead: 'dead',
  Dfs: 'dfs',
  Constant: 'T F true false',
  Operator: '&& & || | ^ != == => -> = + - / % << >> <= >=',
  Not: '! ~',
  Assign: ':=',
  Colon: ':',
  Semicolon: ';',
  Comma: ',',
  Open: '(',
  Close: ')',
  OpenBracket: '[',
  CloseBracket: ']',
  Less: '<',
  Greater: '>',
  Star: '*',
  Question: '?',
  Prime: "'",
};

const DESCRIPTIONS = {
  Name: 'a name',
  /** A name that `(` follows. */
  Callee: "a procedure's name and '('",
  /** A name or number where a statement can start. The `:` after it is left out. */
  Label: 'a label',
  /** These four are names, except where no name could stand. */
  Define: "'define'",
  Int: "'int'",
  IntResult: "'int'",
  Quantifier: 'a quantifier',
  /** The sign of a number. */
  Minus: "'-'",
  Numeral: 'a number',
  /** The whole of `stack(…)`. */
  StackTest: 'a stack pattern',
  /** A stray character, or the opening of something that is never closed. */
  Invalid: 'something else',
};

export type Tokens = Readonly<Record<keyof typeof SPELLINGS | keyof typeof DESCRIPTIONS, TokenType>>;

export interface Spelling {
  readonly text: string;
  readonly type: TokenType;
  readonly isWord: boolean;
}

export interface Vocabulary {
  readonly tokens: Tokens;
  /** Keywords and punctuation by the code of their first character. A longer one precedes its prefixes. */
  readonly spellings: readonly (readonly Spelling[])[];
}

let built: Vocabulary | undefined;

export function vocabulary(): Vocabulary {
  built ??= build();
  return built;
}

/** The words that the scanner knows, `dead` and `dfs` included. */
export function keywords(): string[] {
  return Object.values(SPELLINGS).flatMap((list) => list.split(' ').filter((text) => startsWord(text.charCodeAt(0))));
}

function build(): Vocabulary {
  const types: [string, TokenType][] = [];
  const spellings: Spelling[][] = Array.from({ length: 128 }, () => []);
  for (const [name, label] of Object.entries(DESCRIPTIONS)) types.push([name, tokenType(name, label)]);
  for (const [name, list] of Object.entries(SPELLINGS)) {
    const texts = list.split(' ');
    const type = tokenType(name, `'${texts[0]}'`);
    types.push([name, type]);
    for (const text of texts)
      spellings[text.charCodeAt(0)].push({ text, type, isWord: startsWord(text.charCodeAt(0)) });
  }
  return { tokens: Object.fromEntries(types) as Tokens, spellings };
}
