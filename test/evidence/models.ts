import { readFileSync } from 'node:fs';
import { FAMILIES, randomSubject } from '../naive/families.js';
import { randomCombination, randomLetters, randomLtl } from '../naive/queries/generate.js';
import { printFormula } from '../naive/queries/print.js';
import { Random } from '../naive/random.js';
import { apply } from '../naive/semantics/formulas.js';

const SCALE = Number(process.env.MOPED_TEST_SCALE ?? 1);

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
    return {
      title: `seed ${seed}`,
      random,
      source: { content: subject.text, language: subject.language },
      reach: { kind: 'reach', target: printFormula(target, random) } as const,
      ltl: { kind: 'ltl', formula: printFormula(randomLtl(random, letter), random) } as const,
      settings: { defines: subject.defines, from: from && printFormula(from, random) },
    };
  });
}
