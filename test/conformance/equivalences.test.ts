import { check, configurations } from '@moped/checker';
import { expect, test } from 'vitest';
import { sampled } from '../scale.js';
import { type Case, conformanceCases, disagreements } from './cases.js';

const ltlCases = sampled(conformanceCases('ltl'));

/** In these models, stack symbols are `s` and a number, and labels `l` and a number. */
function withPatterns(text: string): string {
  return text.replace(':', ' && ').replace(/\b[sl]\d+\b/g, 'stack($& .*)');
}

test('A(φ) in CTL* has the verdict of φ in LTL', () => {
  const verdict = ({ source, text }: Case) => check(source, { kind: 'ctl', formula: `A(${text})` }).verdict;
  expect(disagreements(ltlCases, verdict)).toEqual([]);
});

test('stack(s .*) means s in a target', () => {
  const verdict = ({ source, text }: Case) => check(source, { kind: 'reach', target: withPatterns(text) }).verdict;
  expect(disagreements(sampled(conformanceCases('reach')), verdict)).toEqual([]);
});

test('stack(s .*) means s in a formula', () => {
  const cases = ltlCases.filter(({ text }) => withPatterns(text) !== text);
  const verdict = ({ source, text }: Case) => check(source, { kind: 'ltl', formula: withPatterns(text) }).verdict;
  expect(disagreements(cases, verdict)).toEqual([]);
});

test('an initial configuration is violating exactly when the verdict is NO', () => {
  const verdict = ({ source, text }: Case) => {
    const violating = configurations(source, { set: 'violating', formula: text });
    return violating.intersect(configurations(source, { set: 'initial' })).isEmpty() ? 'YES' : 'NO';
  };
  expect(disagreements(ltlCases, verdict)).toEqual([]);
});
