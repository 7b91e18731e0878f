/** Seeded concurrent programs over the globals a and b and the local l, as data and as text. */
export function randomProgram(seed, { broadcasts, recursion }) {
  let state = seed * 7919 + 1;
  const below = (count) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return (state >>> 12) % count;
  };
  const pick = (...choices) => choices[below(choices.length)];
  const value = () => pick('a', 'b', 'l', '!a', '!b', '!l', 'T', 'T', 'F', '*');
  const simple = (length) =>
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
  const call = (procedure) => [{ kind: 'call', procedure }];
  const start = (procedure) => [{ kind: 'start', procedure }];
  const procedures = {
    main: body(start('f'), start(pick('f', 'g')), atomic()),
    f: body(atomic(), pick([], call('g')), [{ kind: 'assert', value: pick('!a', '!b') }]),
    g: body(recursion ? call('g') : [], pick([], [], [{ kind: 'end_thread' }]), [simple(4)], [simple(4)]),
  };
  for (const statements of Object.values(procedures)) while (statements.length < 4) statements.push(simple(4));
  const spell = ({ kind, target, value, to, procedure }, name) =>
    ({
      set: `${target} := ${value};`,
      assume: `assume ${value};`,
      assert: `assert ${value};`,
      jump: `if (${value}) then goto ${name}${to}; fi`,
      broadcast: `l$ := ${value};`,
      call: `${procedure}();`,
      start: `start_thread ${procedure}();`,
    })[kind] ?? `${kind};`;
  const texts = Object.entries(procedures).map(
    ([name, statements]) =>
      `void ${name}() begin decl l;\n${statements.map((each, at) => `${name}${at}: ${spell(each, name)}\n`).join('')}end\n`,
  );
  return { procedures, text: `decl a, b := F, F;\n${texts.join('')}` };
}
