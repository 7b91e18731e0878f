import assert from 'node:assert/strict';
import { check, type Query } from '@moped/checker';
import type { Outcome } from './gcc.js';
import type { Program } from './program.js';

/** Most programs take well under a second. */
const TIMEOUT_SECONDS = 5;

/** Throws if the checker disagrees with the compiled program. */
export function compare({ text, dialect }: Program, expected: Outcome): void {
  const ask = (query: Query) =>
    check({ name: 'p.c', content: text }, query, { ...dialect, timeoutSeconds: TIMEOUT_SECONDS });

  const { verdict, failedAssertion } = ask({ kind: 'assertions' });
  const fault = verdict === 'YES' ? { kind: failedAssertion?.kind, line: failedAssertion?.location?.line } : undefined;
  const show = (each?: typeof fault) => (each ? `${each.kind} in line ${each.line}` : 'no undefined behaviour');
  assert.equal(show(fault), show(expected.fault), `gcc finds ${show(expected.fault)}, and we find ${show(fault)}`);
  if (expected.fault) return;

  const { trace } = ask({ kind: 'reach', target: 'done' });
  assert.ok(trace, 'no trace reaches done');
  const { globals } = [...trace.steps()].at(-1);
  // A global that no function mentions has no entry, and keeps its initial value.
  const wrong = expected.cells
    .filter(({ name, initial, final }) => (globals.get(name) ?? initial) !== final)
    .map(({ name, final }) => `${name} is ${final} under gcc, and ${globals.get(name) ?? 'missing'} in our trace`);
  assert.ok(wrong.length === 0, wrong.join('\n'));
}
