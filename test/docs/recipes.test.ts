import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inRepository, moped } from '../cli/harness.js';

const [, table] = /^## Recipes$([^#]*)/m.exec(readFileSync(inRepository('docs/properties.md'), 'utf8'));
const recipes = [...table.matchAll(/^\| (.*) \| `moped (\S+) (.*)` \| (\w+) \|$/gm)].map((row) => row.slice(1));

test('every row of the table is a recipe', () => {
  expect(recipes.length).toBe(table.match(/^\|/gm).length - 2);
});

test.each(recipes)('%s', async (_, model, rest, answer) => {
  const words = [...rest.matchAll(/'([^']*)'|(\S+)/g)].map(([, quoted, bare]) => quoted ?? bare);
  const { status, stdout, stderr } = await moped(inRepository(model), ...words);
  expect([status, stdout.match(/\w+/)[0], stderr]).toEqual([0, answer, '']);
});
