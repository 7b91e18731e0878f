import { readFileSync } from 'node:fs';
import { check, configurations } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { inRepository, moped, scratchFolder } from '../cli/harness.js';

const scratch = scratchFolder();
const names = (count, prefix = 'g') => Array.from({ length: count }, (_, at) => `${prefix}${at}`);
const falses = (variables) => variables.map(() => 'F');

function clearedGlobals(count) {
  const globals = names(count);
  return `decl ${globals};
void main() begin
  ${globals} := ${falses(globals)};
  if (${globals.join(' | ')}) then SLIC_ERROR: skip; fi
  done: goto done;
end`;
}

describe('wide models', () => {
  test('4,000 globals, cleared in one statement and tested in one disjunction', async () => {
    const { status, stdout } = await moped('-r', scratch.write('globals.bp', clearedGlobals(4000)));
    expect([status, stdout]).toEqual([0, 'NO.\n']);
  });

  test('all 16,384 bits, as integers', () => {
    const integers = names(64, 'x');
    const text = `global int ${integers.map((x) => `${x}(256)`)};
(q <a>)
q <a> --> q <b> (${integers.map((x) => `${x}' = 5`).join(' & ')})
q <b> --> q <wrong> (${integers.map((x) => `${x} != 5`).join(' | ')})
`;
    expect(check(text, { kind: 'reach', target: 'q:wrong' }).verdict).toBe('NO');
  });

  test('a parity is built in either order of its operands', () => {
    const globals = names(2000);
    const text = `decl ${globals};
void main() begin
  assume(${globals.join(' ^ ')});
  if (!(${globals.toReversed().join(' ^ ')})) then wrong: skip; fi
end`;
    const { verdict, statistics } = check(text, { kind: 'reach', target: 'wrong' }, { abstraction: false });
    expect(verdict).toBe('NO');
    expect(statistics.peakBddNodes).toBeLessThan(50 * globals.length);
  });

  test('a set has conditions over thousands of variables', () => {
    const globals = names(2000);
    const set = configurations(clearedGlobals(globals.length), { set: 'predecessors', target: 'SLIC_ERROR' });
    expect(set.graph().edges.some(({ label }) => label.includes('g0 | '))).toBe(true);
    const reachable = configurations(clearedGlobals(globals.length), { set: 'reachable' });
    expect(reachable.has({ globals: { g1999: false }, stack: ['done'] })).toBe(true);
    expect(reachable.has({ globals: { g1999: true }, stack: ['done'] })).toBe(false);
  });
});

describe('sets of small programs', () => {
  test('frames that cannot wait for a call tell no values apart', () => {
    const text = readFileSync(inRepository('test/faults/inputs/slow-set.bp'), 'utf8');
    const set = configurations(text, { set: 'violating', formula: '[]{!g4}' });
    expect(set.has({ globals: { g4: true }, stack: ['main:4'] })).toBe(true);
    expect(set.has({ stack: ['L5'] })).toBe(true);
    expect(set.graph().edges.length).toBeLessThan(7000);
  });

  test('a million values that a caller tells apart are not listed', () => {
    const globals = names(20);
    const text = `decl ${globals};
void main() begin
  f();
  ${globals} := ${globals.slice(1)}, g0;
  if (${globals.join(' & ')}) then wrong: skip; fi
end
void f() begin inside: skip; end`;
    const set = configurations(text, { set: 'predecessors', target: 'wrong' });
    expect(set.has({ globals: { g3: true }, stack: ['inside', 'main'] })).toBe(true);
    expect(set.has({ globals: { g3: false }, stack: ['inside', 'main'] })).toBe(false);
    expect(set.graph().nodes.length).toBeLessThan(10);
  });
});
