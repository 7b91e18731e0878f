import { Diagnostics, FALSE, NONE, nodesOf, SourceText, simplifyActions, stackTestsOf, TRUE } from '@moped/system';
import { describe, expect, test } from 'vitest';
import { HERE, holds, lower } from './programs.js';

const LOCK = `decl l, {n > 0};
void lock() begin
  A: B: if (l /* held */
     | l) then E: goto E; fi
  l := T;
end
bool flip(x) begin A: return !x; end
void main() begin
  decl a;
  enforce !a & !(a & l);
  C: lock();
  a := flip(a);
end`;

const symbolsOf = ({ system }) => Array.from({ length: system.symbolCount }, (_, symbol) => symbol);
const actionAt = ({ system }, symbol) => system.actions[system.rules.action[system.rules.symbol.indexOf(symbol)]];
const inMain = (body) => lower(`void main() begin decl x, y, z; ${body} end`);

describe('symbols', () => {
  const model = lower(LOCK);

  test('are the statements, ends and return points, in source order', () => {
    const shown = symbolsOf(model).map((symbol) => {
      const { name, labels, statement } = model.describeSymbol(symbol);
      return `${model.isHidden(0, symbol) ? '~' : ''}${name} [${labels}] ${statement}`;
    });
    expect(shown).toEqual([
      'lock:3 [A,B] if (l | l) then',
      'lock:4 [E] goto E;',
      'lock:5 [] l := T;',
      'lock:6 [] end',
      'flip:7 [A] return !x;',
      'flip:7 [] end',
      'main:11 [C] lock();',
      '~main:11 [C] lock();',
      'main:12 [] a := flip(a);',
      '~main:12 [] a := flip(a);',
      'main:13 [] end',
    ]);
    expect(model.system.start).toEqual({ control: 0, symbol: 6 });
    expect(model.isHidden(0, NONE)).toBe(false);
  });

  test('stand below the top only as return points, which cost nothing to leave', () => {
    const { rules } = model.system;
    expect(symbolsOf(model).filter((symbol) => model.occurs(symbol, 'below'))).toEqual([7, 9]);
    expect(symbolsOf(model).filter((symbol) => !model.occurs(symbol, 'top'))).toEqual([7, 9]);
    expect([6, 7].map((symbol) => model.weightOf(rules.symbol.indexOf(symbol)))).toEqual([1n, 0n]);
  });

  test('have their invariant, a return point only the part that a callee cannot break', () => {
    const names = (symbol) => [...nodesOf(model.invariantAt(symbol))].flatMap(({ variable }) => variable?.name ?? []);
    expect([0, 6, 7].map(names)).toEqual([[], ['a', 'l'], ['a']]);
  });
});

describe('names in queries', () => {
  const model = lower(LOCK);
  const ask = (method, name) => {
    const diagnostics = new Diagnostics();
    const found = model[method](name, HERE, diagnostics);
    return { found, said: diagnostics.items.map(({ severity, hint }) => `${severity}: ${hint}`) };
  };
  const statements = (name) => [...ask('proposition', name).found.heads()].map(({ symbol }) => symbol);

  test('a label holds at its statement; in a pattern it covers the return point too', () => {
    expect(statements('C')).toEqual([6]);
    expect([6, 7, NONE].map((symbol) => ask('proposition', 'C').found.conditionAt(0, symbol))).toEqual([
      TRUE,
      FALSE,
      FALSE,
    ]);
    expect(ask('symbolsNamed', 'C').found).toEqual([6, 7]);
    expect(ask('symbolsNamed', 'main').found).toEqual([6, 7, 8, 9, 10]);
  });

  test('a bare label means all of them, with a note', () => {
    expect(statements('A')).toEqual([0, 4]);
    expect(statements('flip:A')).toEqual([4]);
    expect(ask('proposition', 'A').said).toEqual(["note: write 'lock:A' for one of them"]);
  });

  test.each([
    ['lokc:E', "did you mean 'lock:E'?"],
    ['main:E', "did you mean 'main:C'?"],
    ['flip', "'flip' is a procedure: 'call(flip)' holds as it begins, and 'stack(flip .*)' while it runs"],
    ['nowhere:Z', "there is no procedure 'nowhere'"],
  ])('%s is unknown', (name, hint) =>
    expect(ask('proposition', name)).toEqual({ found: undefined, said: [`error: ${hint}`] }),
  );

  const condition = (text, diagnostics = new Diagnostics()) =>
    model.condition(new SourceText('query', `<>${text} `), { start: 2, end: 2 + text.length }, diagnostics)?.holdsAt;

  test('a condition is false where one of its locals is out of scope', () => {
    const at = condition('{!a | l}');
    expect([NONE, 0, 4].map(at)).toEqual([FALSE, FALSE, FALSE]);
    expect(holds(at(6), () => false)).toBe(true);
    expect(holds(at(6), ({ name }) => name === 'a')).toBe(false);
  });

  test('a declared name in braces wins', () => {
    expect(condition('{n > 0}')(NONE).variable.name).toBe('{n > 0}');
    expect(condition('{!{n > 0}}')(0).operand.variable.name).toBe('{n > 0}');
  });

  test.each(['{l & *}', '{schoose[l,l]}', "{'l}", '{q}', '{l &}', '{l l}', '{}', '{stack(main)}'])(
    '%s is refused',
    (text) => {
      const diagnostics = new Diagnostics();
      expect(condition(text, diagnostics)).toBeUndefined();
      expect(diagnostics.items.map(({ severity }) => severity)).toEqual(['error']);
    },
  );
});

describe('actions', () => {
  test('equal statements share one, across procedures', () => {
    const procedure = (n) => `void p${n}() begin decl a, b; a := !b && a; if * then print(a); fi end`;
    const { system } = lower(
      `${[1, 2, 3].map(procedure).join('\n')} void main() begin p1(); p2(); p3(); A: goto A; end`,
    );
    expect(simplifyActions(system).actions).toHaveLength(2);
    expect(system.scopes.map((scope) => scope.length)).toEqual([2, 0]);
  });

  test('an assignment defines its variable, unless it says nothing', () => {
    const { writes, constraints } = actionAt(inMain('x, y, z := schoose[y, z], schoose[F, F], 1;'), 0);
    expect(writes.map(({ name }) => name)).toEqual(['x', 'y', 'z']);
    expect(constraints.map(({ defines }) => `${defines.variable.name} ${defines.copy}`)).toEqual(['x next', 'z next']);
  });

  test('guards are split into conjuncts', () => {
    expect(actionAt(inMain('assume(x & !(y | z));'), 0).constraints).toHaveLength(3);
  });

  test('a bare constrain does not write what it keeps', () => {
    const { writes, constraints } = actionAt(inMain("constrain(x = 'x & 'y == y & 'z);"), 0);
    expect([writes.map(({ name }) => name), constraints.length]).toEqual([['z'], 1]);
  });

  test('a step checks only the part of the invariant that it can break', () => {
    const model = inMain('enforce !(x & y) & !(y & z); x := *; y := *; skip;');
    expect([0, 1, 2].map((symbol) => actionAt(model, symbol).constraints.length)).toEqual([1, 2, 0]);
  });

  test('each stack test in the source is one object', () => {
    const { actions } = inMain('if stack(main .*) then fi\nif stack(main .*) then fi').system;
    const tests = new Set(
      actions.flatMap(({ constraints }) => constraints.flatMap(({ condition }) => stackTestsOf(condition))),
    );
    expect([...tests].map(({ location }) => location.line)).toEqual([1, 2]);
  });
});
