import { spawnSync } from 'node:child_process';
import {
  type Diagnostic,
  Diagnostics,
  InputError,
  inputError,
  LIMITS,
  LimitError,
  polling,
  SourceText,
} from '@moped/system';
import { describe, expect, test } from 'vitest';
import { narrowed } from '../../packages/languages/src/c/preprocessing/files.js';
import { Lexer } from '../../packages/languages/src/c/preprocessing/lexer.js';
import { integerOf, unitsOf } from '../../packages/languages/src/c/preprocessing/literals.js';
import { Preprocessor } from '../../packages/languages/src/c/preprocessing/preprocessor.js';
import type { CToken, Place } from '../../packages/languages/src/c/preprocessing/tokens.js';
import { scratchFolder } from '../cli/harness.js';
import { FIRST_SEED, SCALE } from '../scale.js';

const scratch = scratchFolder();
const HAS_GCC = /Free Software Foundation/.test(spawnSync('gcc', ['--version'], { encoding: 'utf8' }).stdout ?? '');

interface Setting {
  readonly name?: string;
  readonly files?: Record<string, string | Uint8Array | Error>;
  readonly macros?: Record<string, string>;
  readonly headers?: Record<string, string>;
  readonly includePaths?: string[];
}

function prepared({ files = {}, macros = {}, headers = {}, includePaths = [] }: Setting) {
  const diagnostics = new Diagnostics();
  const asked: string[] = [];
  const preprocessor = new Preprocessor({
    diagnostics,
    includePaths,
    macros: new Map(Object.entries(macros)),
    headers: new Map(Object.entries(headers)),
    readFile(path) {
      asked.push(path);
      const content = files[path];
      if (content instanceof Error) throw content;
      return content;
    },
  });
  return { preprocessor, diagnostics, asked, files: preprocessor.files };
}

function run(text: string, setting: Setting = {}) {
  const ready = prepared(setting);
  const result = ready.preprocessor.read(setting.name ?? 'a.c', text);
  const where = (at: Place) => {
    const { file, line, column } = ready.files.source().locate(narrowed(at));
    return `${file}:${line}:${column}`;
  };
  return { ...ready, ...result, where, text: shown(result.tokens) };
}

const shown = (tokens: readonly CToken[]) => tokens.map(({ text }) => text).join(' ');

function tokensOf(text: string): CToken[] {
  const lexer = new Lexer(text, 0);
  const tokens: CToken[] = [];
  for (let token = lexer.next(); token; token = lexer.next()) tokens.push(token);
  return tokens;
}

const said = (diagnostics: readonly Diagnostic[]) =>
  diagnostics.map(
    ({ severity, message, location: at }) => `${at?.file}:${at?.line}:${at?.column}: ${severity}: ${message}`,
  );

function refusal<E>(kind: new (cause: string) => E, text: string, setting?: Setting): E {
  try {
    run(text, setting);
  } catch (error) {
    if (error instanceof kind) return error;
    throw error;
  }
  throw new Error('it was accepted');
}

/** It stops at the first error, since its recovery can take exponential memory. */
function gcc(text: string) {
  const options = ['-std=gnu11', '-E', '-P', '-w', '-Wfatal-errors', '-nostdinc', '-undef', '-xc', '-'];
  return spawnSync('gcc', options, { input: text, encoding: 'utf8', cwd: scratch.folder, maxBuffer: 1 << 26 });
}

const times = (count: number, item: (at: number) => string, separator = '\n') =>
  Array.from({ length: count }, (_, at) => item(at)).join(separator);

const STRING = '#define STR(...) #__VA_ARGS__\n#define XSTR(...) STR(__VA_ARGS__)\n';
const GLUE = '#define GLUE(a, b) a ## b\n#define XGLUE(a, b) GLUE(a, b)\n';

/** A name, a program, and its result. */
const CASES: [string, string, string][] = [
  [
    'the longest token',
    'a+++++b x<<=y p->q ..1 ... 1e+5 0xe+1 1.2.3x',
    'a ++ ++ + b x <<= y p -> q . .1 ... 1e+5 0xe+1 1.2.3x',
  ],
  ['splices', 'a\\\nb +\\\r\n+ "c\\\rd" /\\\n* x *\\\n/ e\\  \nf // g\\\nh\ni', 'ab ++ "cd" ef i'],
  ['line ends', '#define A 1\r#define B 2\r\nA B', '1 2'],
  ['comments', '/* a */ # /* b\n */ define A 1 /* c\n */ + 2 // d\nA/**/A "/* e */" /*/ f */', '1 + 2 1 + 2 "/* e */"'],
  ['digraphs', `${STRING}%:define J(a, b) a %:%: b\n<: :> <% %> J(x, y) STR(<:%:) J(<, :)`, '[ ] { } xy "<:%:" ['],
  ['no trigraphs', '"??/" ??=', '"??/" ? ? ='],
  ['names', '#define café 1\n#define $x 2\ncafé caf\\u00e9 $x a$x 変数 𝑥', '1 1 2 a$x 変数 𝑥'],
  [
    'prefixes',
    `#define L 0\n#define u8 1\nL"a" L'b' u"c" U'd' u8"e" u8'f' L "g"`,
    `L"a" L'b' u"c" U'd' u8"e" 1 'f' 0 "g"`,
  ],
  [
    'a # that begins no directive',
    '#define E\n#define H #\nx # define A\n#\ny H define B\nA B',
    'x # define A y # define B A B',
  ],
  ['skipped text', `#if 0\ndon't /* x\n#bad "\n#if 1/0\n#else\n#error\n#endif\n#else\nyes\n#endif`, 'yes'],
  ['a macro in itself', '#define n n + m\n#define m n * m\nn, m', 'n + n * m, n + m * m'],
  ['paint stays', '#define me me x\n#define id(a) a\nid(id(me))', 'me x'],
  ['paint from reading arguments', '#define id(a) a\n#define open id(open\nopen)', 'open'],
  ['rescanning takes in what follows', '#define p(a) a + q\n#define q(a) p(a)\np(1)(2)(3)', '1 + 2 + q(3)'],
  ['a name from an argument is painted', '#define id(a) a\nid(id)(1) id(id(2))', 'id(1) 2'],
  [
    'rescanning of every kind',
    `#define k 7\n#define mul(a) mul(k * (a))\n#undef k\n#define k 5\n#define alias mul\n#define v v[1]
#define half alias(-\n#define call(a) a(pair)\n#define pair 3,4\n#define same(a) a
mul(mul(v)) | same(same(alias)(0) + same)(1) | half 6) | call(mul) ^ call(call)`,
    'mul(5 * (mul(5 * (v[1])))) | mul(5 * (0)) + same(1) | mul(5 * (- 6)) | mul(5 * (3,4)) ^ call(3,4)',
  ],
  ['a deferred call', '#define E\n#define f() 1\n#define later f E ()\n#define id(a) a\nlater id(later)', 'f() 1'],
  ['a call over lines', '#define f(a) [a]\nf\n/* c */\n(\n1\n) f + f\n#define X\n(2)', '[1] f + f (2)'],
  ['a blank makes it object-like', '#define f (a) a\n#define g/**/(a) a\nf(1) g(2)', '(a) a(1) (a) a(2)'],
  ['empty arguments', '#define two(a, b) <a|b>\n#define none() 0\ntwo(,) two((,),) none( )', '< | > <(,)| > 0'],
  [
    'directives in arguments',
    '#define f(a) a a\nf(1\n#undef f\n#define f 2\n#if f == 2\nf\n#else\n)\n#endif\n)',
    '1 2 1 2',
  ],
  ['an argument that is not used', '#define drop(a)\n#define two(a, b)\ndrop(two(1)) x', 'x'],
  [
    'stringizing',
    `${STRING}STR(  a  +/**/b\n c ) STR("q\\n" '\\'' '"' \\n) STR() STR(,) XSTR(STR(x))`,
    String.raw`"a + b c" "\"q\\n\" '\\'' '\"' \n" "" "," "\"x\""`,
  ],
  [
    'white space around what is empty',
    `${STRING}#define E\n#define w(a) [a a]\nXSTR(1 E+2) XSTR(+E+) XSTR(w()) XSTR(w( x )) XSTR(w(E x E))`,
    '"1 +2" "++" "[ ]" "[x x]" "[ x x ]"',
  ],
  ['pasting comes first', `${GLUE}#define A 1\n#define AA 2\nGLUE(A, A) XGLUE(A, A) GLUE(x A, A y)`, '2 11 x 2 y'],
  ['what pasting makes', `${GLUE}GLUE(<<, =) GLUE(L, "s") GLUE(1e, +) GLUE(., 5) GLUE(-, >)`, '<<= L"s" 1e+ .5 ->'],
  [
    'placemarkers',
    '#define t(a, b, c) a ## b ## c\nt(1,2,3) t(,2,3) t(1,,3) t(1,2,) t(,,3) t(,,) t(x y,,z w)',
    '123 23 13 12 3 x yz w',
  ],
  ['a pasted ## is no operator', `${STRING}#define both # ## #\n#define j(a, b) XSTR(a both b)\nj(l, r)`, '"l ## r"'],
  ['pasting removes paint', `${GLUE}#define s XGLUE(s, 1)\n#define s1 done\ns GLUE(GL, UE)(a, b)`, 'done GLUE(a, b)'],
  ['# with ##', '#define wide(a) L ## #a\nwide(x)', 'L"x"'],
  [
    'variable arguments',
    '#define v(a, ...) a:__VA_ARGS__;\n#define n(r...) (r)\nv(1) v(1,2,(3,4)) n() n(5,6)',
    '1 : ; 1 : 2,(3,4); () (5,6)',
  ],
  [
    "GNU's comma",
    '#define E\n#define g(a, ...) (a, ## __VA_ARGS__)\n#define o(r...) (0, ## r)\ng(1) g(1,) g(1,E) g(1,2,3) o() o(4)',
    '(1) (1,) (1,) (1,2,3) (0) (0,4)',
  ],
  [
    '__VA_OPT__',
    `#define E\n#define o(...) (0 __VA_OPT__(, (__VA_ARGS__)))\n#define p(a, ...) __VA_OPT__(l a ## a) ## r
#define q(a, ...) a ## __VA_OPT__(a) ## a\n#define s(a, ...) #__VA_OPT__(a ## a  a)
o() o(E) o(1,2) p(,1) p(x,1) p(x) q(y) q(y,1) s(z) s(z,1) s(,1)`,
    '(0) (0) (0,(1,2)) l r l xxr r yy yyy "" "zz z" ""',
  ],
  [
    '__LINE__',
    '#define here __LINE__\n#define f(a) a __LINE__\nhere \\\nhere f(\nhere\n)\n#line 50\n__LINE__',
    '3 4 5 4 50',
  ],
  ['__FILE__', '#define N 7 "x\\\\y/z.c"\n#line N\n__LINE__ __FILE__ __FILE_NAME__', '7 "x\\\\y/z.c" "z.c"'],
  ['__COUNTER__', '#define f(a, b) b a b\nf(__COUNTER__, __COUNTER__) __COUNTER__', '0 1 0 2'],
  ['branches', '#define A\n#ifndef A\n1\n#elifdef B\n2\n#elifndef B\n3\n#elif 1/0\n4\n#else\n5\n#endif', '3'],
  [
    'push_macro',
    '#define A 1\n#pragma push_macro("A")\n#pragma push_macro("B")\n#undef A\n#define B 2\nA B\n_Pragma("pop_macro(\\"A\\")")\n#pragma pop_macro("B")\nA B',
    'A 2 1 B',
  ],
];

const TRUE_CONDITIONS = [
  '1 + 2 * 3 == 7 && 7 - 2 - 1 == 4 && (1 | 2 ^ 3 & 4) == 3',
  '-7 / 2 == -3 && -7 % 2 == -1 && -8 >> 1 == -4 && 1 << -1 == 0 && 1 << 9999999999 == 0',
  '-1 > 0u && (1 ? -1 : 0u) > 0 && 0xffffffffffffffff > 0 && -1 < 0xffffffff && (0u < 1) - 2 < 0',
  '18446744073709551615u + 1 == 0 && 010 == 8 && 0b101 == 5 && 1uLL == 1',
  String.raw`'a' == 97 && '\377' < 0 && 'ab' == 0x6162 && L'\xffffffff' == -1 && u'é' == 233 && U'a' - 98 > 0`,
  '1 || 1 / 0',
  '!(0 && 1 % 0) && (0 ? 1 / 0 : 2) && (0, 1) && (1 ? 0, 1 : 0) && (1 ? 2 : 0 ? 3 : 4) == 2',
  'defined ONE && defined(ONE) && !defined TWO && HAS_ONE && unknown == 0 && true == 0',
  'defined __has_include && defined __LINE__ && __STDC_VERSION__ == 201112L && !__has_include("none.h")',
];

describe('the result', () => {
  const conditions = TRUE_CONDITIONS.map((condition) => [
    condition,
    `#define ONE 1\n#define HAS_ONE defined(ONE)\n#if ${condition}\nyes\n#endif`,
    'yes',
  ]);

  test.each([...CASES, ...conditions])('%s', (_, program, result) => {
    const expected = shown(tokensOf(result));
    expect(run(program).text).toBe(expected);
    if (HAS_GCC) expect(shown(tokensOf(gcc(program).stdout))).toBe(expected);
  });

  test('has the kinds of the tokens', () => {
    const kinds = run(`a 1.x 'c' L"s" -> @ '`).tokens.map(({ kind }) => kind);
    expect(kinds).toEqual(['name', 'number', 'character', 'string', 'punctuator', 'other', 'other']);
  });

  test('has the other pragmas', () => {
    const { text, pragmas } = run('#define N 1\n#define P(a) _Pragma(#a) c\na\n#pragma pack(N)\nb P(say "x")');
    expect(text).toBe('a b c');
    expect(pragmas.map(({ tokens, before }) => `${before}: ${shown(tokens)}`)).toEqual(['1: pack ( N )', '2: say "x"']);
  });

  test('uses the given macros', () => {
    const macros = { A: '1 // c', 'F(a,b)': 'a+b', B: '\\', __STDC__: '2', 'A(x)': 'x' };
    expect(run('A(3) F(1,2) B __STDC__', { macros }).text).toBe('3 1 + 2 \\ 2');
  });
});

describe.skipIf(!HAS_GCC)('GCC agrees on random', () => {
  const COUNT = Math.ceil(6000 * SCALE);

  /** Gives numbers below a bound, from a linear congruential generator. */
  function dice(seed: number) {
    let state = Math.imul(seed, 0x9e3779b1);
    const roll = (bound: number) => {
      state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
      return Math.floor((state / 2 ** 32) * bound);
    };
    return { roll, pick: (words: string) => words.split(' ')[roll(words.split(' ').length)] };
  }

  function macroProgram(seed: number): string {
    const { roll, pick } = dice(seed);
    const heads = ['A', 'B', 'AB', 'F(a)', 'G(a,b)', 'V(a,...)', 'W(...)'];
    const hasExtensions = seed % 2 === 0;
    const gap = () => (roll(2) ? ' ' : '');
    const text = (head: string, depth: number): string => times(roll(4), () => gap() + item(head, depth) + gap(), '');
    const item = (head: string, depth: number): string => {
      const parameters = head
        .replace('...', '__VA_ARGS__')
        .match(/\b(?:a|b|__VA_ARGS__)\b/g)
        ?.join(' ');
      const word = () => (parameters && roll(2) ? pick(parameters) : pick('A B AB F G V W x 1'));
      const inner = () => text(head, depth - 1);
      const isExtended = hasExtensions && head.includes('...');
      const choice = roll(depth > 0 ? 13 : 7);
      if (choice < 3) return `${word()} `;
      if (choice === 3) return roll(8) ? pick('+ ; [ "\\n"') : pick('( ) ,');
      if (choice === 4) return head ? `${times(2 + roll(2), word, '##')} ` : '-';
      if (choice === 5) return parameters ? `#${pick(parameters)} ` : '!';
      if (choice === 6) return isExtended && !roll(3) ? `,${gap()}## __VA_ARGS__ ` : `[${word()}]`;
      if (choice === 7) return `(${inner()})`;
      if (choice === 8) return `G(${inner()},${inner()})`;
      if (choice > 10 && isExtended && depth === 2)
        return `${['', '', '#', `${word()}##`][roll(4)]}__VA_OPT__(${inner()}${roll(4) ? ')' : ` ${word()}##${word()})##${word()} `}`;
      return choice === 9 ? `F(${inner()})` : `${pick('V W')}(${times(1 + roll(3), inner, ',')})`;
    };
    const definitions = heads.map((head) => `#undef ${head.split('(')[0]}\n#define ${head} ${text(head, 2)}\n`);
    const use = text('', 2) + item('', 2);
    return `${STRING}${definitions.join('')}; ${use} ; XSTR(${use})\n`;
  }

  const withoutBlanksInStrings = (text: string) =>
    tokensOf(text)
      .map((token) => token.text.replaceAll(' ', ''))
      .join(' ');

  function conditionProgram(seed: number): string {
    const { roll, pick } = dice(seed);
    const term = (depth: number): string => {
      const choice = depth > 0 ? roll(8) : 0;
      if (choice === 0) return pick(`0 1 2 3 63 64 0u 5u 0x7fffffffffffffff 0x8000000000000000 '\\200' U'a' x`);
      if (choice === 1) return `${pick('- ~ ! +')} ${term(depth - 1)}`;
      if (choice === 2) return `(${term(depth - 1)})`;
      if (choice === 3) return `${term(depth - 1)} ? ${term(depth - 1)} : ${term(depth - 1)}`;
      if (choice === 4) return `(${term(depth - 1)} ${pick('/ %')} ((${term(depth - 1)}) | 1))`;
      return `${term(depth - 1)} ${pick('* + - << >> < > <= >= == != & ^ | && ||')} ${term(depth - 1)}`;
    };
    const value = `(${term(3)})`;
    const questions = [value, `${value} < 0`, `${value} & 1`, `${value} % 7 > 2`];
    return questions.map((question) => `#if ${question}\n1\n#else\n0\n#endif\n`).join('');
  }

  test.each([
    ['macros', macroProgram],
    ['conditions', conditionProgram],
  ])('%s', (_, generate) => {
    const accepted: { program: string; result: string }[] = [];
    const refused: string[] = [];
    for (let at = 0; at < COUNT; at++) {
      const program = generate(FIRST_SEED + at);
      try {
        const result = run(program).text;
        if (result.length < 20_000) accepted.push({ program, result });
      } catch (error) {
        if (error instanceof InputError) refused.push(program);
        else if (!(error instanceof LimitError)) throw error;
      }
    }
    expect(accepted.length).toBeGreaterThan(COUNT / 2);
    // Each is a file of its own, since the end of a file also ends an unfinished call.
    for (const [at, { program }] of accepted.entries()) scratch.write(`p${at}.h`, program);
    const { stdout, stderr } = gcc(times(accepted.length, (at) => `#include "p${at}.h"\n@`));
    expect(stderr).toBe('');
    const results = stdout.split('@');
    for (const [at, { program, result }] of accepted.entries()) {
      // Which blanks a string keeps around __VA_OPT__ and GNU's comma depends on GCC's internal padding tokens.
      const compared = (text: string) =>
        /__VA_OPT__|## ?__VA_ARGS__/.test(program) ? withoutBlanksInStrings(text) : text;
      expect(compared(result), program).toBe(compared(shown(tokensOf(results[at]))));
    }
    for (const program of refused.slice(0, COUNT / 20)) expect(gcc(program).stderr, program).toMatch(/error/);
  });
});

describe('#include', () => {
  test('looks beside the file, in the paths, then in our headers', () => {
    const files = {
      'src/a.h': 'beside',
      'one/a.h': 'one',
      'two/a.h': 'two',
      'two/b.h': '#include "a.h"',
      '/c.h': 'root',
    };
    const setting = {
      name: 'src/m.c',
      files,
      includePaths: ['one/', './two'],
      headers: { 'a.h': 'no', 'd.h': 'ours' },
    };
    const { text } = run('#include "a.h"\n#include <a.h>\n#include "b.h"\n#include "/c.h"\n#include "d.h"', setting);
    expect(text).toBe('beside one two root ours');
  });

  test('goes on from where the file was found, with #include_next', () => {
    const next = '#if __has_include_next(<a.h>)\n#include_next <a.h>\n#endif\n__INCLUDE_LEVEL__ __FILE__';
    const setting = { files: { 'x/a.h': next, 'y/a.h': next }, includePaths: ['x', 'y'], headers: { 'a.h': next } };
    expect(run('#include <a.h>', setting).text).toBe('3 "<a.h>" 2 "y/a.h" 1 "x/a.h"');
  });

  test('may be computed, but a written name is not expanded', () => {
    const text = `${STRING}#define d no\n#define H <s/b.h>\n#include H\n#include XSTR(c.h)\n#include <d//it's.h>
#if __has_include(H) && __has_include(<d/e.h>) && __has_include("c.h")\nyes\n#endif`;
    const files = { 's/b.h': '1', 'c.h': '2', "d/it's.h": '3', 'd/e.h': '' };
    expect(run(text, { files, includePaths: ['.'] }).text).toBe('1 2 3 yes');
  });

  test.each([
    ['#pragma once\nx', 1],
    ['// c\n#ifndef G\n#define G\nx\n#endif // c\n', 1],
    ['#if !defined(G)\n#define G\n#if 1\nx\n#else\n#endif\n#endif', 1],
    ['#ifndef G\n#define G\n#else\n#endif\nx', 3],
    ['#ifndef G\n#define G\nx\n#else\nx\n#endif', 3],
    ['#ifndef G\nx\n#endif', 3],
  ])('reads %j %i times', (header, count) => {
    const text = '#include "h.h"\n#include "d/../h.h"\n#include "./h.h"';
    const { tokens, files, asked } = run(text, { files: { 'h.h': header } });
    expect([tokens.length, files.source().text.split(header).length - 1, asked]).toEqual([count, count, ['h.h']]);
  });

  test('decodes files, which may be empty', () => {
    const latin1 = (text: string) => Buffer.from(text, 'latin1');
    const files = { e: '', b: ' \n', u: Buffer.from('\ufeffé', 'utf16le'), c: latin1('/* é */'), l: latin1('"é"') };
    const { text, diagnostics } = run(
      times(5, (at) => `#include "${'ebucl'[at]}"`),
      { files },
    );
    expect([text, ...said(diagnostics.items)]).toEqual([
      'é "é"',
      'l:1:2: warning: l is not UTF-8, and was read as Latin-1',
    ]);
  });

  test('says what to do about a missing file', () => {
    const hintOf = (name: string) =>
      refusal(InputError, `#include ${name}`, { headers: { 'b.h': '', 'a.h': '' } }).diagnostics[0].hint;
    expect(hintOf('"x.h"')).toBe('name its directory with -I');
    expect(hintOf('<x.h>')).toBe('the built-in headers are a.h, b.h; for another, name its directory with -I');
  });
});

describe('places', () => {
  test('pass through splices, includes and line marks', () => {
    const text = 'a\\\nb c\n#include "h.h"\nd\n#line 70\n e\n# 5 "z.c" 1 3\r\n\r\nf';
    const { tokens, where, files } = run(text, { files: { 'h.h': '\n  h' } });
    expect(tokens.map(where)).toEqual(['a.c:1:1', 'a.c:2:3', 'h.h:2:3', 'a.c:4:1', 'a.c:70:2', 'z.c:6:1']);
    const source = files.source();
    expect(tokens.map(({ start, end }) => source.text.slice(start, end))).toEqual(['a\\\nb', ...'chdef']);
    expect([source.name, source.lineOf(text.length)]).toEqual(['a.c', 6]);
  });

  test('of an expansion are the whole invocation, and narrow to an argument', () => {
    const text = '#define G(a) a + ONE\n#define ONE 1\n#define F - G\nF(x) G';
    const { tokens, where } = run(text);
    expect(tokens.map(({ start, end }) => text.slice(start, end))).toEqual(['F(x)', 'F(x)', 'F(x)', 'F(x)', 'G']);
    expect(tokens.map(({ macro }) => macro?.name)).toEqual(['F', 'F', 'G', 'ONE', undefined]);
    expect(tokens.map(where)).toEqual(['a.c:4:1', 'a.c:4:3', 'a.c:4:1', 'a.c:4:1', 'a.c:4:6']);
  });

  test('come with notes', () => {
    const setting = { files: { 'b.h': '\n#include "c.h"', 'c.h': ' BAD' } };
    const { tokens, files, diagnostics } = run('#define BAD @\n#include "b.h"', setting);
    files.report(diagnostics, 'error', tokens[0], 'stray');
    expect(said(diagnostics.items)).toEqual([
      'c.h:1:2: error: stray',
      "a.c:1:13: note: in the expansion of the macro 'BAD'",
      'b.h:2:10: note: in the file included from here',
      'a.c:2:10: note: in the file included from here',
    ]);
  });

  test('have texts with each line at its stated number', () => {
    const text = '# 2 "x.c"\na\n# 1 "y.h" 1\nb\n# 2 "x.c" 2\n  c\n\nd\n#line 2000000 "far.c"\ne\n#include "h.h"';
    const texts = run(text, { files: { 'h.h': 'h\n' } }).files.texts();
    expect(['x.c', 'y.h', 'far.c', 'h.h'].map((name) => texts.get(name))).toEqual([
      '\na c\n\nd\n',
      'b\n',
      undefined,
      'h\n',
    ]);
  });
});

describe('after the first file', () => {
  test('an isolated one sees nothing of it, and leaves nothing', () => {
    const headers = { 'h.h': '#pragma once\nours' };
    const setting = { headers, macros: { D: '2' }, files: { 'i/g.h': 'user' }, includePaths: ['i'] };
    const { preprocessor, files, tokens } = run('#define A 1\n#include <h.h>\nA', setting);
    const text = '#include <h.h>\n#if !__has_include(<g.h>)\nA D __LINE__\n#endif\n#define B 3';
    const library = preprocessor.read('lib.c', text, { isolated: true }).tokens;
    expect(shown(library)).toBe('ours A D 3');
    expect([...tokens, library[1]].map(({ start }) => files.isOurs(start))).toEqual([true, false, true]);
    expect(shown(preprocessor.read('b.c', 'A B D').tokens)).toBe('1 B 2');
  });

  test("a query's condition is expanded", () => {
    const { preprocessor } = run('#define F(a) a+N\n#define N 1');
    preprocessor.read('b.c', '#undef N');
    const query = new SourceText('query', 'G {x < F( y ) && F(1,2)} z');
    const diagnostics = new Diagnostics();
    const tokens = preprocessor.expand(query, { start: 3, end: 23 }, diagnostics);
    expect(shown(tokens)).toBe('x < y + 1 &&');
    const written = tokens.map(narrowed).map(({ start, end }) => query.text.slice(start, end));
    expect(written).toEqual(['x', '<', 'y', 'F( y )', 'F( y )', '&&']);
    expect(said(diagnostics.items)).toEqual(["query:1:18: error: the macro 'F' takes 1 argument, not 2"]);
  });
});

describe('mistakes', () => {
  test.each([
    ['x /* y', '1:3', 'this comment is never closed'],
    ['#inclde <a.h>', '1:2', 'there is no directive #inclde'],
    ["#error it's   wrong", '1:1', "#error it's wrong"],
    ['#define', '1:2', "expected a macro's name, but the line ends"],
    ['#ifdef 1\n#endif', '1:8', "expected a macro's name, but found '1'"],
    ['#define defined', '1:9', "'defined' cannot be a macro"],
    ['#define f(a, a)', '1:14', "there is already a parameter 'a'"],
    ['#define f(a b)', '1:13', "expected ',' or ')', but found 'b'"],
    ['#define f(a) #b', '1:14', "'#' must be followed by a parameter"],
    ['#define f ## a', '1:11', "'##' needs a token on its left"],
    ['#define f(...) __VA_OPT__(a ##)', '1:29', "'##' needs a token on its right"],
    ['#define f(...) __VA_OPT__((a)', '1:16', "this '__VA_OPT__' has no closing ')'"],
    ['#define f(a)\n f(1', '2:2', "the arguments of the macro 'f' have no closing ')'"],
    ['#define f()\nf(1)', '2:1', "the macro 'f' takes no arguments, not 1"],
    ['#define f(a, b, ...)\nf(1)', '2:1', "the macro 'f' takes at least 2 arguments, not 1"],
    ['#define f(a) a ## /\nf(/)', '2:1', "pasting '/' and '/' does not give one token"],
    ['#if 1', '1:2', 'this #if has no #endif'],
    ['#endif', '1:2', 'this #endif has no #if'],
    ['#if 1\n#else\n#elif 1\n#endif', '3:2', 'this #elif follows an #else'],
    ['#if\n#endif', '1:2', 'expected a value, but the line ends'],
    ['#if 1 2\n#endif', '1:7', "expected an operator, but found '2'"],
    ['#if (1\n#endif', '1:5', "this '(' has no ')'"],
    ['#if 1)\n#endif', '1:6', "this ')' has no '('"],
    ['#if (1 ? 2)\n#endif', '1:8', "this '?' has no ':'"],
    ['#if 1 : 2\n#endif', '1:7', "this ':' has no '?'"],
    ['#if 1 / 0 || 1\n#endif', '1:7', 'this divides by zero'],
    ['#if 1.0\n#endif', '1:5', "'1.0' is not an integer"],
    ['#if AT_LEAST(4)\n#endif', '1:5', "'AT_LEAST' is not a macro with parameters"],
    ['#line x', '1:7', "expected a line number, but found 'x'"],
    ['#include a.h', '1:10', `expected "file" or <file>, but found 'a'`],
    ['#include "none.h"', '1:10', 'cannot find "none.h"'],
    ['#include "locked.h"', '1:10', 'cannot read locked.h'],
    ['#include "binary.h"', '1:10', 'binary.h is a binary file, not text'],
    ['_Pragma(1)', '1:1', "'_Pragma' takes a string in parentheses"],
  ])('%j', (text, place, message) => {
    const files = { 'locked.h': inputError('cannot read locked.h'), 'binary.h': new Uint8Array(9) };
    const errors = refusal(InputError, text, { files }).diagnostics.filter(({ severity }) => severity === 'error');
    expect(said(errors)).toEqual([`a.c:${place}: error: ${message}`]);
  });

  test('that are only warned of', () => {
    const { diagnostics } = run('#define A 1 + 2\n#define A  1 /**/ + 2\n#define A 1+2\n#warning so');
    expect(said(diagnostics.items)).toEqual([
      "a.c:3:9: warning: the macro 'A' is redefined",
      'a.c:2:9: note: the earlier definition is here',
      'a.c:4:1: warning: #warning so',
    ]);
  });
});

describe('limits', () => {
  const nested = (open: string, depth: number) => `${open.repeat(depth)}1${')'.repeat(depth)}`;
  const doubling = (body: (next: string) => string) => times(60, (at) => `#define M${at} ${body(`M${at + 1}`)}`);
  const includeTwice = (_: unknown, at: number) => [`${at}`, at < 60 ? `#include "${at + 1}"\n`.repeat(2) : ''];
  const files = { ...Object.fromEntries(Array.from({ length: 61 }, includeTwice)), self: '#include "self"' };

  test.each([
    ['a file in itself', '#include "self"', /more than 200 levels/],
    ['nested arguments', `#define f(a) a\n${nested('f(', 50_000)}`, /nested more than 500/],
    [
      'arguments nested by macros',
      `#define f(a) a\n${times(600, (at) => `#define M${at} f(M${at + 1})`)}\nM0`,
      /nested/,
    ],
    ['a nested condition', `#if ${nested('(', 50_000)}\n#endif`, /nested more than 500/],
    ['doubling macros', `${doubling((next) => `${next} ${next}`)}\nM0`, /produce more than/],
    ['doubling arguments', `#define f(a) a a\n${nested('f(', 60)}`, /produce more than/],
    ['doubling names', `${GLUE}#define f(a) GLUE(a, a)\n${nested('f(', 60)}`, /produce more than/],
    ['doubling strings', `${STRING}${nested('XSTR(', 60)}`, /produce more than/],
    ['doubling includes', '#include "0"', /produce more than/],
  ])('refuse %s', (_, text, message) => {
    const [refused] = refusal(LimitError, text, { files }).diagnostics;
    expect(refused.message).toMatch(message);
    expect(refused.location).toBeDefined();
  });

  test('allow what is only long, or just within them', () => {
    const LONG = 20_000;
    const texts = [
      `#define f(a) a\n${nested('f(', LIMITS.nesting)}`,
      `#if ${nested('(', LIMITS.nesting)}\n1\n#endif`,
      `#if ${'- '.repeat(LONG)}1 ${'+ 1 '.repeat(LONG)} ${'? 1 : 1'.repeat(LONG)}\n1\n#endif`,
      `${'#if 1\n'.repeat(LONG)}1\n${'#endif\n'.repeat(LONG)}`,
      `${times(LONG, (at) => `#define M${at} M${at + 1}`)}\n#define M${LONG} 1\nM0`,
      `#if 0\n${"'\\".repeat(10 * LONG)}x\n#endif\n1`,
    ];
    for (const text of texts) expect(run(text).text).toBe('1');
  });

  test('of time are polled for', () => {
    let polls = 0;
    polling(
      () => polls++,
      () => run('x '.repeat(100_000)),
    );
    expect(polls).toBeGreaterThan(10);
  });
});

describe('literals', () => {
  test.each([
    [String.raw`"a\n\0\1011\x41\e\q\\é\u20ac"`, [97, 10, 0, 65, 49, 65, 27, 113, 92, 0xc3, 0xa9, 0xe2, 0x82, 0xac]],
    [String.raw`u"é😀\xffff"`, [0xe9, 0xd83d, 0xde00, 0xffff]],
    [String.raw`L'\U0001F600'`, [0x1f600]],
    ['u8""', []],
    ["''", 'this character constant is empty'],
    [String.raw`"\x"`, "'\\x' needs hexadecimal digits"],
    [String.raw`"\400"`, "'\\400' does not fit a character of 8 bits"],
    [String.raw`"\u12"`, "'\\u' needs 4 hexadecimal digits"],
    [String.raw`"\ud800"`, "'\\ud800' is not a Unicode character"],
  ])('%s', (text, expected) => {
    const result = unitsOf(tokensOf(text)[0]);
    expect(typeof result === 'string' ? result : result.units).toEqual(expected);
  });

  test('that are integers', () => {
    expect(['0', '017', '0XfFu', '0b11LL', '12lU'].map(integerOf)).toEqual([
      { value: 0n, isDecimal: false, isUnsigned: false, longs: 0 },
      { value: 15n, isDecimal: false, isUnsigned: false, longs: 0 },
      { value: 255n, isDecimal: false, isUnsigned: true, longs: 0 },
      { value: 3n, isDecimal: false, isUnsigned: false, longs: 2 },
      { value: 12n, isDecimal: true, isUnsigned: true, longs: 1 },
    ]);
    expect(['08', '0x', '1.0', '1e3', '1lL', '1ulu', '1lul', '0b2'].filter(integerOf)).toEqual([]);
  });
});
