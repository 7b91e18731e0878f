import type { TokenType } from 'chevrotain';
import { tokenType } from '../../parsing/tokens.js';

const Identifier = tokenType('Identifier', 'a name');
const Prefix = tokenType('Prefix', 'an operator');
const Infix = tokenType('Infix', 'an operator');
const Open = tokenType('Open', "'('");
const Word = tokenType('Word', 'a type');

const fixed = (name: string, text: string, ...categories: TokenType[]) => {
  const type = tokenType(name, `'${text}'`, ...categories);
  BY_TEXT.set(text, type);
  return type;
};

const group = (name: string, texts: string, ...categories: TokenType[]) => {
  const type = tokenType(name, `'${texts.split(' ')[0]}'`, ...categories);
  for (const text of texts.split(' ')) BY_TEXT.set(text, type);
  return type;
};

/** The keywords and punctuators. */
export const BY_TEXT = new Map<string, TokenType>();

export const TOKENS = {
  Identifier,
  Prefix,
  Infix,
  Open,
  Word,
  Name: tokenType('Name', 'a name', Identifier),
  TypedefName: tokenType('TypedefName', 'the name of a type', Identifier),
  Numeral: tokenType('Numeral', 'a number'),
  Character: tokenType('Character', 'a character'),
  Text: tokenType('Text', 'a string'),
  Attribute: tokenType('Attribute', 'an attribute'),
  Other: tokenType('Other', 'another character'),
  /** A parenthesis before a type. Telling it from the others keeps the grammar LL(1). */
  OpenType: tokenType('OpenType', "'('", Open),
  OpenValue: fixed('OpenValue', '(', Open),
  Close: fixed('Close', ')'),
  OpenBracket: fixed('OpenBracket', '['),
  CloseBracket: fixed('CloseBracket', ']'),
  OpenBrace: fixed('OpenBrace', '{'),
  CloseBrace: fixed('CloseBrace', '}'),
  Semicolon: fixed('Semicolon', ';'),
  Comma: fixed('Comma', ','),
  Colon: fixed('Colon', ':'),
  Question: fixed('Question', '?'),
  Ellipsis: fixed('Ellipsis', '...'),
  Dot: fixed('Dot', '.'),
  Arrow: fixed('Arrow', '->'),
  Star: fixed('Star', '*', Prefix, Infix),
  Sign: group('Sign', '+ - & &&', Prefix, Infix),
  Negation: group('Negation', '! ~ __real__ __imag__', Prefix),
  Increment: group('Increment', '++ --', Prefix),
  Binary: group('Binary', '/ % << >> < > <= >= == != ^ | ||', Infix),
  Equals: fixed('Equals', '='),
  Update: group('Update', '+= -= *= /= %= <<= >>= &= ^= |='),
  Measure: group('Measure', 'sizeof _Alignof'),
  Generic: fixed('Generic', '_Generic'),
  Basic: group(
    'Basic',
    'void char short int long float double signed unsigned _Bool _Complex __int128 __uint128_t __auto_type __builtin_va_list ' +
      '_Float16 _Float32 _Float64 _Float128 _Float32x _Float64x __float128',
    Word,
  ),
  Qualifier: group('Qualifier', 'const volatile restrict _Atomic', Word),
  Storage: group('Storage', 'static extern typedef auto register inline _Noreturn _Thread_local', Word),
  Record: group('Record', 'struct union'),
  Enum: fixed('Enum', 'enum'),
  Typeof: fixed('Typeof', 'typeof'),
  Alignas: fixed('Alignas', '_Alignas'),
  StaticAssert: fixed('StaticAssert', '_Static_assert'),
  /** With all that belongs to it. */
  Asm: fixed('Asm', 'asm'),
  If: fixed('If', 'if'),
  Else: fixed('Else', 'else'),
  Switch: fixed('Switch', 'switch'),
  Case: fixed('Case', 'case'),
  Default: fixed('Default', 'default'),
  While: fixed('While', 'while'),
  Do: fixed('Do', 'do'),
  For: fixed('For', 'for'),
  Goto: fixed('Goto', 'goto'),
  Jump: group('Jump', 'break continue'),
  Return: fixed('Return', 'return'),
};

/** GCC's other spellings of keywords. */
export const SPELLINGS = new Map<string, string>([
  ...['const', 'volatile', 'restrict', 'inline', 'signed', 'typeof', 'asm'].flatMap((word) =>
    [`__${word}`, `__${word}__`].map((spelling) => [spelling, word] as const),
  ),
  ['__alignof', '_Alignof'],
  ['__alignof__', '_Alignof'],
  ['__complex__', '_Complex'],
  ['__int128_t', '__int128'],
  ['__thread', '_Thread_local'],
]);

const { Basic, Qualifier, Storage, Record, Enum, Typeof, Alignas, TypedefName, Attribute } = TOKENS;
export const BEGINS_TYPE = new Set([Basic, Qualifier, Storage, Record, Enum, Typeof, Alignas, TypedefName, Attribute]);
