import { describe, expect, test } from 'vitest';
import { inRepository, moped, scratchFolder } from '../cli/harness.js';

const { write } = scratchFolder();
const input = (name) => inRepository(`test/faults/inputs/${name}`);
const warningsIn = (stderr) => stderr.match(/(?<=^warning: ).*/gm) ?? [];

describe("PDAAAL's format", () => {
  const accepting = (...edges) => ({ accepting: [9], edges: edges.map(([from, symbol]) => [from, symbol, 9]) });
  async function reach(states, initial, final) {
    const file = write('instance.json', JSON.stringify({ instance: [{}, { states }, initial, final] }));
    const { stdout, stderr } = await moped('-r', file);
    return { stdout, stderr, warnings: warningsIn(stderr) };
  }

  test.each(['wildcard-noop.json', 'unlisted-index.json'])('%s is reachable', async (name) => {
    expect(await moped('-r', input(name))).toMatchObject({ status: 0, stdout: 'YES.\n' });
  });

  test.each([{ '*': { to: 1, push: '*' }, A: [] }, { A: { to: 1, push: '*' } }, { A: { to: 1, swap: '*' } }])(
    '"*" is a plain symbol in %j',
    async (rules) => {
      const onTop = (symbol) => ({
        accepting: [9],
        edges: [
          [1, symbol, 9],
          [9, 'A', 9],
        ],
      });
      const warnings = ['here "*" is a symbol like any other'];
      expect(await reach([rules, {}], accepting([0, 'A']), onTop('*'))).toMatchObject({ stdout: 'YES.\n', warnings });
      expect(await reach([rules, {}], accepting([0, 'A']), onTop('A'))).toMatchObject({ stdout: 'NO.\n', warnings });
    },
  );

  test('the indices below one that a rule names are states, and those above are not', async () => {
    const from = (state) => reach([{ A: { to: 2, pop: '' } }], accepting([state, 'A']), accepting([state, 'A']));
    expect((await from(1)).stdout).toBe('YES.\n');
    expect((await from(3)).stdout).toBe('NO.\n');
  });

  test('a symbol that no rule mentions gets one warning', async () => {
    const states = [{ label: { to: 0, swap: 'other' } }];
    const { stderr, warnings } = await reach(states, accepting([0, 'lable']), accepting([0, 'other'], [0, 'lable']));
    expect(warnings).toEqual(["no rule mentions the symbol 'lable'"]);
    expect(stderr).toContain("did you mean 'label'?");
  });
});
