/**
 * Seeded concurrent programs over the globals a and b and the local l, as data and as text. With `arrays`, most steps
 * use an element of c, which has no initial value, and so threads are often independent. The parameter i selects it,
 * and may overflow. With `getafix`, `init` runs first, and `threadA` and `threadB` take the place of `main`.
 */
export function randomProgram(seed, { broadcasts, recursion, arrays, getafix }) {
  let state = seed * 7919 + 1;
  const below = (count) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return (state >>> 12) % count;
  };
  const pick = (...choices) => choices[below(choices.length)];
  const value = () => pick('a', 'b', 'l', '!a', '!b', '!l', 'T', 'T', 'F', '*');
  const element = () => pick('c[i]', 'c[i]', 'c[i]', 'c[0]', 'c[1]');
  const ownValue = () => pick(element(), `!${element()}`, 'l', 'T', 'F', '*');
  const own = (length) =>
    pick(
      { kind: 'set', target: element(), value: ownValue() },
      { kind: 'set', target: pick(element(), 'l', 'a', 'b'), value: ownValue() },
      { kind: pick('assume', 'turn', 'jump', 'count'), value: ownValue(), to: below(length) },
      { kind: 'jump', value: ownValue(), to: below(length) },
    );
  const simple = (length) => (arrays && below(8) > 0 ? own(length) : plain(length));
  const plain = (length) =>
    pick(
      { kind: 'set', target: pick('a', 'b'), value: value() },
      { kind: 'set', target: pick('a', 'b', 'l'), value: value() },
      { kind: 'set', target: 'l', value: value() },
      { kind: 'assume', value: value() },
      { kind: 'jump', value: value(), to: below(length) },
      broadcasts
        ? { kind: 'broadcast', value: pick('a', '!l', '*', '!l$') }
        : { kind: 'set', target: 'b', value: '!b' },
    );
  const body = (...special) => {
    const statements = Array.from({ length: 2 + below(3) }, () => simple(4));
    for (const group of special) statements.splice(below(statements.length + 1), 0, ...group);
    return statements;
  };
  const atomic = () => pick([], [{ kind: 'atomic_begin' }, simple(4), simple(4), { kind: 'atomic_end' }]);
  const argument = () => (arrays ? pick('i', '0', '1') : '');
  const call = (procedure) => [{ kind: 'call', procedure, argument: argument() }];
  const start = (procedure) => [{ kind: 'start', procedure, argument: argument() }];
  const check = () => [{ kind: 'assert', value: pick('!a', '!b') }];
  /** Most recursions stop once r is set, so that the naive checker can follow them to their end. */
  const descent = (procedure) => {
    const once = [
      { kind: 'jump', value: 'r', skips: 2 },
      { kind: 'set', target: 'r', value: 'T' },
    ];
    return recursion ? [...pick(once, once, once, []), ...call(procedure), simple(4)] : [];
  };
  const ending = () => {
    const [first, ...rest] = pick(
      [simple(4)],
      [{ kind: 'assume', value: 'F' }],
      [{ kind: 'assert', value: 'F' }],
      check(),
      call('g'),
      call('f'),
      start('f'),
      [{ kind: 'atomic_begin' }],
      [{ kind: 'end_thread' }],
    );
    return pick([], [{ ...first, isEndOfInit: true }, ...rest], [{ ...first, isEndOfInit: true }, ...rest]);
  };
  const procedures = {
    ...(getafix
      ? {
          init: body(ending(), descent('init')),
          threadA: body(call('f'), atomic()),
          threadB: body(pick(check(), call('g'))),
        }
      : { main: body(start('f'), start(pick('f', 'g')), atomic()) }),
    f: body(atomic(), pick([], call('g')), check()),
    g: body(pick([], [], [{ kind: 'end_thread' }]), [simple(4)], [simple(4)], getafix ? [] : descent('g')),
  };
  for (const target of arrays ? pick([], ['c[i]'], ['c[0]', 'c[1]'], ['c[1]', 'c[i]']) : [])
    procedures.main.unshift({ kind: 'set', target, value: pick('T', 'F', 'F', 'c[0]') });
  for (const statements of Object.values(procedures)) while (statements.length < 4) statements.push(simple(4));
  for (const statements of Object.values(procedures))
    for (const [at, statement] of statements.entries()) if (statement.skips) statement.to = at + 1 + statement.skips;
  const spell = ({ kind, target, value, to, procedure, argument }, name) =>
    ({
      set: `${target} := ${value};`,
      assume: `assume ${value};`,
      assert: `assert ${value};`,
      jump: `if (${value}) then goto ${name}${to}; fi`,
      broadcast: `l$ := ${value};`,
      call: `${procedure}(${argument});`,
      start: `start_thread ${procedure}(${argument});`,
      turn: 'i := 1 - i;',
      count: 'i := i + 1;',
    })[kind] ?? `${kind};`;
  const heading = (name) => {
    if (!arrays) return '() begin decl l;';
    return name === 'main' ? '() begin decl l; decl int i(1);' : '(int i(1)) begin decl l;';
  };
  const texts = Object.entries(procedures).map(
    ([name, statements]) =>
      `void ${name}${heading(name)}\n${statements.map((each, at) => `${name}${at}: ${each.isEndOfInit ? 'endinit: ' : ''}${spell(each, name)}\n`).join('')}end\n`,
  );
  const globals = `decl a, b, r := F, F, F; ${arrays ? 'decl c[2];' : ''} ${getafix ? 'decl atomic := F;' : ''}`;
  const text = `${globals}\n${texts.join('')}`;
  const lineOf = (label) => text.split('\n').findIndex((line) => line.startsWith(`${label}:`)) + 1;
  return { procedures, arrays, text, lineOf };
}
