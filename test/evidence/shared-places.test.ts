import { readFileSync } from 'node:fs';
import { replay } from '@moped/checker';
import { expect, test } from 'vitest';
import { inRepository } from '../cli/harness.js';

const read = (name) => readFileSync(inRepository(`test/evidence/version-1/${name}`), 'utf8');

test('a saved trace is valid that shows threads with the same text in the place of the first', () => {
  const [model, saved] = [read('same-text.bp'), read('same-text.json')];
  expect(replay(model, saved).valid).toBe(true);
  expect(replay(model.replace('g := !g', 'g := g'), saved).valid).toBe(false);
});
