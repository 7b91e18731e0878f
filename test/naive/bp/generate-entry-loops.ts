import type { Random } from '../random.js';
import type { Program, Statement } from './tree.js';

/** Makes some procedures come back to their first statement, by a `while` or a `goto`. */
export function addEntryLoops(random: Random, { procedures }: Program): void {
  const sometimes = (kind: 'if' | 'while', body: Statement[]): Statement => ({
    kind,
    branches: [{ condition: { op: '*' }, body }],
    labels: [],
  });
  for (const { name, body } of procedures) {
    const way = random.pick(['none', 'none', 'while', 'goto']);
    if (way === 'while') body.unshift(sometimes('while', body.splice(0, 1)));
    if (way !== 'goto') continue;
    const label = `${name}_entry`;
    body[0].labels.push(label);
    body.splice(random.between(1, 2), 0, sometimes('if', [{ kind: 'goto', destinations: [label], labels: [] }]));
  }
}
