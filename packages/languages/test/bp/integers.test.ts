import { Diagnostics, InputError, LimitError } from '@moped/system';
import { expect, test } from 'vitest';
import { loadModel } from '../../src/load.js';

function load(content: string, defines: Record<string, bigint> = {}) {
  const context = { diagnostics: new Diagnostics(), defines: new Map(Object.entries(defines)) };
  return loadModel({ content, name: 'model' }, context);
}

function failureOf(content: string) {
  try {
    load(content);
  } catch (error) {
    return error;
  }
  return expect.fail('it loads');
}

const HEAD = 'define N 2 decl b, seen[4]; decl int x(4), a[4](2); int(4) f(int n(2)) begin return n; end';
const withBody = (body: string) => `${HEAD}\nvoid main() begin\n${body}\nend`;

test.each([
  ['b := x;', "6 expected a Boolean, but 'x' is an integer; compare it, as in 'x != 0'"],
  ['b := !!x;', "8 expected a Boolean, but 'x' is an integer"],
  ['b := 2;', '6 expected a Boolean, but this is an integer'],
  ['x := b;', "6 expected an integer, but 'b' is a Boolean; declare it as in 'int b(8)'"],
  ['x := T;', '6 expected an integer, but this is a Boolean'],
  ['y := x + 1;', '8 expected a Boolean, but this is an integer'],
  ['assume x = b;', '8 this compares an integer with a Boolean'],
  ['assume 0 < x < 3;', "10 expected an integer, but this is a Boolean; write 'x < y & y < z'"],
  ['assume x + * > 1;', '12 an arbitrary integer can only be assigned'],
  ['assume seen;', "8 the array 'seen' needs an index"],
  ['x[0] := 1;', "1 'x' is not an array"],
  ['N := 1;', "1 'N' is a constant"],
  ['x, x := 1, 2;', "4 'x' is assigned twice"],
  ['a[* ? 0 : 1] := 1;', "1 a target's index cannot contain a choice"],
  ['assume f(1);', '8 expected a Boolean, but this is an integer'],
  ['x := main() + 1;', "6 'main' returns no values, not 1"],
  ['assume x & 1 = 0;', "8 expected a Boolean, but 'x' is an integer; comparisons bind more tightly than '&'"],
  ['x := x && 1;', '6 expected an integer, but this is a Boolean'],
  ['b := f(1);', "1 'f' returns an integer of 4 bits, but 'b' holds a Boolean"],
  ['f(b);', "3 expected an integer, but 'b' is a Boolean"],

  ['decl int y;', "10 the integer 'y' needs a number of bits"],
  ['decl y(3);', "6 'y' has a number of bits, but no 'int'"],
  ['decl int y(x);', "12 an integer's width must be a constant"],
  ['decl c[N - 2];', '10 an array cannot have 0 elements'],
  ['decl c[1 / 0];', "10 an array's size has no value"],
  ['assume A i (0, * ? 1 : 2) seen[i];', "16 a quantifier's bound cannot contain a choice"],
  ['assume A i (0, 3) sen[i];', "19 unknown variable 'sen'; did you mean 'seen'?"],
])('%s is an error', (body, expected) => {
  const error = failureOf(withBody(body));
  expect(error).toBeInstanceOf(InputError);
  const [{ location, message, hint }, ...others] = error.diagnostics.filter(({ severity }) => severity === 'error');
  expect(`${location.line}:${location.column} ${message}; ${hint}`).toContain(`3:${expected}`);
  expect(others).toEqual([]);
});

test.each([
  ['decl int y(257);', 'at most 256 bits'],
  ['decl c[65537];', 'at most 65536 elements'],
  ['decl int c[4096](256);', 'more than 262144 bits'],
  ['assume A i (0, 1000) A j (0, 1000) x > i + j;', 'more than 1000000 copies'],
  ['assume E i (0, 1 << 80) b;', 'more than 1000000 copies'],
  ['x := 1 << 5000;', 'more than 4096 bits'],
  [`x := x${' % x'.repeat(40)};`, 'more than 100000 operations'],
  [`x := ${'(b ? 1 : 2) + '.repeat(40)}1;`, 'more than 100000 operations'],
  [`x := x${' + x'.repeat(600)};`, 'more than 500 levels'],
])('limit %#', (body, expected) => {
  const error = failureOf(withBody(body));
  expect(error).toBeInstanceOf(LimitError);
  expect(error.diagnostics[0]).toMatchObject({
    message: expect.stringContaining(expected),
    location: { file: 'model' },
  });
});

test('an initial value of a global must fit', () => {
  expect(failureOf('decl int x(2) := 4; void main() begin end').message).toContain("'x' gets a value from 0 to 3");
});

test('-D comes before the first definition, and that before the second', () => {
  const text =
    'define W 2 define W 3 define U -1 define V (W - U) decl int x(W) := 1, y(V) := x; void main() begin end';
  const widths = (defines) => load(text, defines).system.globals.map(({ bits }) => bits);
  expect([widths({}), widths({ W: 5n })]).toEqual([
    [2, 3],
    [5, 6],
  ]);
});

test("'int', 'define', 'A' and 'E' remain names", () => {
  const { system } = load(`decl int, define, A, E := 0, 0, 0, 0;
    int(define) begin decl int end
    define(A, int) begin E: if A then int, E := define, int fi; A := E constrain (int); goto E; end
    main() begin int(A); define(E, int); dead int end`);
  expect(system.globals.map(({ name, type }) => `${type} ${name}`)).toEqual([
    'bool int',
    'bool define',
    'bool A',
    'bool E',
  ]);
});
