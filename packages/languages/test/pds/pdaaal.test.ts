import { FALSE, NONE } from '@moped/system';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { brief, contextWith, evaluate, initialConfigurations, load, refusal, steps, texts, words } from './support.js';

const NOTHING = { accepting: [], edges: [] };
const instance = (states, initial = NOTHING, final = NOTHING) =>
  JSON.stringify(
    { instance: [{ 'state-names': !Array.isArray(states), 'weight-type': 'uint' }, { states }, initial, final] },
    null,
    1,
  );

test('rules pop, swap and push, for one symbol or for all', () => {
  const states = {
    in: {
      '10': [
        { to: 'out', pop: '', weight: 0 },
        { weight: 4, swap: '</b>', to: 'in' },
      ],
      '*': { to: 'out', push: '10', weight: 2 },
    },
  };
  const model = load(
    instance(states, {
      accepting: [1],
      edges: [
        ['in', '10', 0],
        ['in', 'ip', 1],
        [0, 'ip', 1],
      ],
    }),
    'i.json',
  );
  const after = [...initialConfigurations(model)].map(([text, from]) => [text, texts(steps(model, from))]);
  expect(Object.fromEntries(after)).toEqual({
    'in <10 ip>': ['in <</b> ip>', 'out <10 10 ip>', 'out <ip>'],
    'in <ip>': ['out <10 ip>'],
  });
  expect([0, 1, 2, model.system.rules.count - 1].map(model.weightOf)).toEqual([0n, 4n, 2n, 0n]);
});

test('a repeated key adds rules, and a weight keeps all its digits', () => {
  const text = instance([{}]).replace(
    '{}',
    '{"a": {"to": 0, "pop": ""}, "\\u0061": {"to": 0, "pop": "", "weight": 18446744073709551617}}',
  );
  const model = load(text, 'i.json');
  expect([model.weightOf(0), model.weightOf(1), model.system.rules.symbol[1]]).toEqual([1n, 18446744073709551617n, 0]);
});

function accepts({ accepting, edges }, state, word) {
  const reached = new Set([`${state} 0`]);
  for (const place of reached) {
    const [at, read] = place.split(' ').map(Number);
    for (const [from, label, to] of edges)
      if (from === at && word.startsWith(label, read)) reached.add(`${to} ${read + label.length}`);
  }
  return accepting.some((final) => reached.has(`${final} ${word.length}`));
}

function passes({ pattern: { initial, accepting, edges } }, stack) {
  const move = (states, symbol) =>
    edges.filter((edge) => states.includes(edge.from) && edge.symbols.has(symbol) !== edge.negated).map(({ to }) => to);
  return stack.reduce(move, initial).some((state) => accepting.includes(state));
}

test.each([true, false])('the initial and final sets are those of the automata (named: %s)', (isNamed) => {
  const automaton = fc.record({
    accepting: fc.array(fc.nat(3), { maxLength: 2 }),
    edges: fc.array(fc.tuple(fc.nat(3), fc.constantFrom('a', 'b', 'a', 'b', ''), fc.nat(3)), { maxLength: 10 }),
  });
  const name = (state) => (isNamed && state < 2 ? `p${state}` : state);
  const written = ({ accepting, edges }) => ({
    accepting: accepting.map(name),
    edges: edges.map(([from, label, to]) => [name(from), label, name(to)]),
  });
  const rules = { a: { to: name(0), swap: 'b' } };
  const all = [0, 1].flatMap((control) => words('ab', 3).map((word) => ({ control, word })));
  const property = fc.property(automaton, automaton, (initial, final) => {
    const model = load(
      instance(isNamed ? { p0: rules, p1: {} } : [rules, {}], written(initial), written(final)),
      'i.json',
    );
    const members = all.filter(({ control, word }) => accepts(initial, control, word));
    expect(texts(initialConfigurations(model, 3))).toEqual(
      members.map(({ control, word }) => `${name(control)} <${[...word].join(' ')}>`).sort(),
    );
    for (const { control, word } of all) {
      const stack = [...word].map((letter) => 'ab'.indexOf(letter));
      const head = { control, symbol: stack[0] ?? NONE };
      const condition = model.target.conditionAt(control, head.symbol);
      expect(evaluate(condition, undefined, (stackTest) => passes(stackTest, stack))).toBe(
        accepts(final, control, word),
      );
      if (condition !== FALSE) expect([...model.target.heads()]).toContainEqual(head);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 150 });
});

const withRule = (rule) => instance({ p: { a: rule } });

test.each([
  ['{"instance": [{},\n {"states": {},}', '2:15 JSON allows no comma after the last item'],
  ['{"instance": [{}', "1:16 expected ',' or ']', found the end of the input"],
  ['{"instance', '1:2 this string is not closed'],
  ['{"model": {}}', '1:2 unknown key "model" | expected a PDAAAL instance'],
  ['{"pda": {"states": []}}', '1:1 this system has no initial configurations | name their automaton with --initial'],
  ['{"instance": [{}, {"states": {}}]}', '1:14 an instance has exactly four parts'],
  [`{"instance": [{"x": ${'['.repeat(100_000)}`, 'nested more than 500 levels'],
  [`${instance({})} x`, "expected nothing more, found 'x'"],
  [withRule({ to: 'p', pop: '', weight: -1 }), "13:17 expected a non-negative integer as the weight, found '-1'"],
  [withRule({ to: 'p', psuh: 'a' }), `12:7 unknown key "psuh" | did you mean 'push'?`],
  [withRule({ to: 'p' }), '10:11 this rule does nothing to the stack'],
  [withRule({ pop: '' }), '10:11 "to" is missing'],
  [withRule({ to: 'p', pop: '', swap: 'a' }), 'this rule already has "pop"'],
  [withRule({ to: 0, pop: '' }), "expected a state's name, found '0'"],
  [instance([{ a: { to: 2 ** 40, pop: '' } }]), 'more than 1000000 states unlisted'],
  [instance([{}], { accepting: [], edges: [[0, 'a']] }), 'an edge has exactly three parts'],
  [instance({ p: {} }, { ...NOTHING, initial: ['q'] }), 'an initial state must be a state of the system'],
])('error %#', (text, expected) => expect(brief(refusal(text, 'i.json').diagnostics[0])).toContain(expected));

test('a named state that only rules mention gets a warning', () => {
  const context = contextWith();
  load(instance({ p: { a: { to: 'pp', pop: '' } } }), 'i.json', context);
  expect(context.diagnostics.items.map(({ message }) => message)).toEqual(["the state 'pp' is not listed"]);
});
