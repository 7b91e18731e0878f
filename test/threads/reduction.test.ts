import { check } from '@moped/checker';
import { expect, test } from 'vitest';

const ASSERTIONS = { kind: 'assertions' };

// In each, one thread seems free to go first, and a fault is lost if it always does.
test.each([
  [
    'loops for ever',
    'decl x := F; void spin() begin while (T) do x := !x; od end void main() begin start_thread spin(); y := T; y := F; assert y; end',
    ASSERTIONS,
  ],
  [
    'hands on to a successor for ever',
    'decl x := F; void relay() begin start_thread relay(); end void main() begin start_thread relay(); y := T; y := F; assert y; end',
    ASSERTIONS,
  ],
  [
    'passes the target',
    'decl x := F; void f() begin x := T; x := F; x := T; x := F; x := T; A: x := F; x := T; end void main() begin start_thread f(); y := T; B: y := F; y := T; end',
    { kind: 'reach', target: 'A && B' },
  ],
  [
    'can move for only one of the initial values',
    'decl x; void f() begin assume x; assume F; end void main() begin start_thread f(); y := T; y := F; assert x | y; end',
    ASSERTIONS,
  ],
  [
    'is stopped by one that ends in an atomic section',
    'decl x := F; void f() begin x := T; end void main() begin start_thread f(); y := T; y := F; atomic_begin; end',
    { kind: 'deadlock' },
  ],
  [
    'writes an element that another selects only later',
    `decl x[3] := F; void f() begin x[2] := T; x[2] := F; end
     void look(int at(2)) begin assert !x[at]; end
     void main() begin decl int i(2) := 0; start_thread f(); y := T; while (i < 3) do y := !y; look(i); i := i + 1; od end`,
    ASSERTIONS,
  ],
  [
    "writes what another's `enforce` reads",
    'decl x := F; void f() begin x := T; end void g() begin enforce !x; y := T; assert F; end void main() begin start_thread f(); y := T; y := F; g(); end',
    ASSERTIONS,
  ],
])('a fault is found beside a thread that %s', (_, program, query) => {
  const text = `decl y := F; ${program}`;
  for (const attempt of ['counting', 'counting-deep'])
    expect(check(text, query, { attempts: [attempt], timeoutSeconds: 20 }).verdict).toBe('YES');
});

test('threads that share only with their neighbours are not interleaved in every way', () => {
  const text = `decl taken[7] := F;
    void use(int at(3)) begin taken[at] := T; taken[at + 1] := T; taken[at] := F; end
    void main() begin decl int at(3) := 0; while (at < 6) do start_thread use(at); at := at + 1; od end`;
  const states = (partialOrder) => check(text, { kind: 'deadlock' }, { partialOrder }).statistics.transitions;
  expect(10 * states(true)).toBeLessThan(states(false));
});
