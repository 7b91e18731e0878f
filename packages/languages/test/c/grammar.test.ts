import { expect, test } from 'vitest';
import { UnitGrammar } from '../../src/c/grammar/unit-grammar.js';

test('the grammar is unambiguous', () => expect(() => new UnitGrammar({ validate: true })).not.toThrow());
