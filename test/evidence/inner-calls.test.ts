import { check } from '@moped/checker';
import { expect } from 'vitest';
import { COMMON_CALL_FORMS, formsAmong, INTEGER_FORMS } from '../differential/forms.js';
import { randomOptions } from '../differential/options.js';
import { reaches } from '../naive/checking/reachability.js';
import { Runs } from '../naive/checking/runs.js';
import { randomSubject } from '../naive/families.js';
import { printFormula } from '../naive/queries/print.js';
import { Random } from '../naive/random.js';
import { apply, proposition } from '../naive/semantics/formulas.js';
import { range } from '../naive/semantics/values.js';
import { enough, FIRST_SEED, SCALE } from '../scale.js';
import { reach } from './models.js';
import { PROVED, surprises, testWithZ3 } from './z3.js';

testWithZ3('Z3 confirms the certificates of programs with calls within expressions, call(f) and return(f)', () => {
  const forms = formsAmong([...COMMON_CALL_FORMS, ...INTEGER_FORMS, 'call(f)', 'return(f)']);
  const certified = new Set();
  let reachable = 0;
  const certificates = range(FIRST_SEED, FIRST_SEED + Math.ceil(50 * SCALE) - 1).flatMap((seed) => {
    const random = new Random(seed);
    const subject = randomSubject(random, 'programs with integers', { innerCalls: true, events: true });
    const { text, model, names } = subject;
    const target = apply('&&', random.pick(names), subject.condition(random));
    const questions = [
      [{ kind: 'assertions' }, proposition('a failing assertion', (at) => model.canFailAssertion(at))],
      [reach(printFormula(target, random)), target],
    ];
    return questions.flatMap(([query, fault]) => {
      const title = `MOPED_TEST_SEED=${seed} ${JSON.stringify(query)}\n${text}`;
      const { certificate } = check(text, query, {
        ...randomOptions(random),
        certificate: true,
        noteFiniteRuns: false,
      });
      expect(!certificate, title).toBe(reaches(new Runs(model), fault));
      reachable += Number(!certificate);
      if (!certificate) return [];
      for (const form of [...forms.of(subject), query.target?.replace(/.*\b(call|return)\(.*/, '$1(f)')])
        certified.add(form);
      return [[title, certificate]];
    });
  });
  expect(surprises(certificates, PROVED)).toEqual([]);
  expect(Math.min(certificates.length, reachable)).toBeGreaterThanOrEqual(enough(15));
  if (SCALE >= 1) expect(forms.wanted.filter((form) => !certified.has(form))).toEqual([]);
});
