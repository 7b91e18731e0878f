import { Diagnostics, SourceText } from '@moped/system';
import { describe, expect, test } from 'vitest';
import { ProgramGrammar } from '../../src/bp/grammar/program-grammar.js';
import { parseProgram } from '../../src/bp/parser.js';

function read(text, parse = parseProgram) {
  const pieces = [];
  const keep = (piece) => void pieces.push(piece);
  const diagnostics = new Diagnostics();
  const consumer = {
    declareGlobals: keep,
    defineProcedure: keep,
    loseDefinition: () => keep('lost'),

    globalNamed: () => undefined,
    defineConstant() {},
  };
  parse(new SourceText('test.bp', text), consumer, diagnostics);
  const errors = diagnostics.items.map(
    ({ location, message, hint }) => `${location.line}:${location.column} ${message}; ${hint}`,
  );
  return { pieces, errors };
}

const inMain = (body) => `void main() begin\n${body}\nend`;

test("the grammar is unambiguous, and decides as Chevrotain's own lookahead does", () => {
  const grammar = new ProgramGrammar({ validate: true });
  const text = `decl g := 1; dfs bool<2> f(a, b) begin enforce a; A: 7: while a => b ? * : ? do dead a od; return a, b end;
    main() begin if g then g, _ := f(T, 0); elseif !g then goto A, 7 else g := schoose[g, F] constrain 'g fi print() end`;
  expect(read(text).errors).toEqual([]);
  for (const variant of [text, text.replace('then', ''), text.replace('dead', '= dead')])
    expect(read(variant, (...given) => parseProgram(...given, false))).toEqual(
      read(variant, (...given) => grammar.readProgram(...given)),
    );
});

test.each(['\n', '\r\n', '\r'])('lines may end with %j', (end) => {
  const text = ['\ufeff// é', 'main() begin', '// skip', '  x := ;', 'end'].join(end);
  expect(read(text).errors).toEqual([expect.stringMatching(/^4:8 /)]);
});

describe('syntax errors', () => {
  test.each([
    ['x := 1\ny := 0;', "2:6 expected ';', found 'y'; add ';' after this"],
    ['x = 1;', "2:3 expected ':=', found '='; an assignment is written ':='"],
    ['retrun x;', "did you mean 'return'?"],
    ['whiel (x) do skip; od', "2:1 expected ';', found 'do'; did you mean 'while'?"],
    ['if x than skip; fi', "did you mean 'then'?"],
    ['if (x then skip; fi', "2:7 expected ')', found 'then'"],
    ['if (x) { skip; }', "write 'then … fi' in place of braces"],
    ['if x then\nskip;', "expected 'fi', found 'end'; the 'if' on line 2 is still open"],
    ['if x then skip; endif', "write 'fi'"],
    ['skip; od', "2:7 expected a statement, found 'od'; no 'while' is open here"],
    ['while x do skip; fi', "expected 'od', found 'fi'; the 'while' on line 2 is still open"],
    ['if x then else else fi', "2:16 expected 'fi', found 'else'"],
    ['if x then elsif y then else skip; elsif y then fi', "2:35 expected 'fi', found 'elsif'"],
    ['bool x;', "variables are declared with 'decl'"],
    ['decl print;', "'print' is a keyword"],
    ['f(y) & x;', 'a statement cannot be an expression'],
    ["constrain x';", "the prime comes first: 'x"],
    ['x := {a;', "2:6 this '{' is not closed on its line"],
    ['# note\nskip;', "a comment starts with '//'"],
    ['/* note', '2:1 this comment is never closed'],
    ['assume stack(main;', '2:8 this stack pattern is never closed'],
  ])('%j', (body, expected) => expect(read(inMain(body)).errors).toEqual([expect.stringContaining(expected)]));

  test('reading goes on at the next statement and the next definition', () => {
    const { pieces, errors } = read(
      'dcel g;\nvoid f( begin decl x; end\nvoid h() begin\nx := ;\nif & then y = 1; fi\nend\nk() begin end',
    );
    expect(errors.map((error) => error.split(' ')[0])).toEqual(['1:1', '2:9', '4:6', '5:4', '5:13']);
    expect(pieces).toMatchObject(['lost', 'lost', { name: 'h', body: undefined }, { name: 'k' }]);
  });
});
