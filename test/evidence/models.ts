import { readFileSync } from 'node:fs';
import { check, toJson } from '@moped/checker';
import { FAMILIES, randomSubject } from '../naive/families.js';
import { randomCombination, randomLetters, randomLtl } from '../naive/queries/generate.js';
import { printFormula } from '../naive/queries/print.js';
import { Random } from '../naive/random.js';
import { apply } from '../naive/semantics/formulas.js';
import { SCALE } from '../scale.js';

export function example(name: string) {
  return { name, content: readFileSync(new URL(`../../examples/${name}`, import.meta.url), 'utf8') };
}

/** Seeded models of every family and with every feature, each with a target, a formula and its settings. */
export function randomProblems(count: number) {
  return Array.from({ length: Math.ceil(count * SCALE) }, (_, seed) => {
    const random = new Random(seed);
    const features = { uniformResults: true, checkpoints: random.chance(0.2), rewriting: random.chance(0.3) };
    const subject = randomSubject(random, FAMILIES[seed % FAMILIES.length], features);
    const letter = randomLetters(random, subject, random.chance(0.25));
    const target = random.chance(0.5) ? random.pick(subject.targets) : randomCombination(random, letter, 1);
    const from = random.chance(0.2) ? apply('&&', random.pick(subject.targets), letter()) : undefined;
    const formula = randomLtl(random, letter);
    return {
      title: `seed ${seed}`,
      random,
      source: { content: subject.text, language: subject.language },
      path: reach(printFormula(target, random)),
      lasso: ltl(printFormula(formula, random)),
      settings: { defines: subject.defines, from: from && printFormula(from, random) },
      naive: { subject, target, formula, from },
    };
  });
}

export function save(source, query, options = {}) {
  return JSON.parse(toJson(check(source, query, options)));
}

export const reach = (target) => ({ kind: 'reach', target }) as const;
export const ltl = (formula) => ({ kind: 'ltl', formula }) as const;
