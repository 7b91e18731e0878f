import type { Random } from '../random.js';
import type { Features } from '../subject.js';
import { withFewCalls } from './generate-integers.js';
import { TypedExpressions, typesOf } from './generate-typed-expressions.js';
import type { Program, Simple, Statement } from './tree.js';

const unlabelled = (action: Simple): Statement => ({ ...action, labels: [] });

/** Makes `main` start threads, often two with the same text, and adds some atomic sections and `end_thread`s. */
export function addThreads(random: Random, { globals, procedures }: Program, { innerCalls }: Features): void {
  const [main, ...others] = procedures;
  const types = { ...Object.fromEntries(globals.map(({ name, type }) => [name, type])), ...typesOf(main) };
  const expressions = new TypedExpressions(random, types, { call: innerCalls ? others : [] });
  const start = () => {
    const callee = random.pick([others[0], ...others]);
    const call = withFewCalls<Simple>(() => ({
      kind: 'call',
      callee: callee.name,
      targets: [],
      values: expressions.argumentsOf(callee),
    }));
    return unlabelled({ kind: 'start_thread', call });
  };
  for (const { body } of procedures) {
    const place = () => random.between(0, body.length - 1);
    if (random.chance(0.2)) {
      const at = place();
      body.splice(at, 1, unlabelled({ kind: 'atomic_begin' }), body[at], unlabelled({ kind: 'atomic_end' }));
    }
    if (body !== main.body && random.chance(0.1)) body.splice(place() + 1, 0, unlabelled({ kind: 'end_thread' }));
  }
  const first = start();
  main.body.unshift(first, ...random.pick([[], [start()], [structuredClone(first)]]));
}
