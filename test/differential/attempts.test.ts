import { check } from '@moped/checker';
import { expect } from 'vitest';
import { FAMILIES, randomSubject } from '../naive/families.js';
import { randomCombination, randomLetters, randomLtl } from '../naive/queries/generate.js';
import { range } from '../naive/semantics/values.js';
import { differential, PATIENCE_SECONDS, seededTest } from './campaign.js';
import { ATTEMPTS } from './options.js';
import { assertionsQuestion, ltlQuestion, reachQuestion } from './questions.js';

/** Each attempt alone; each beside another with turns so short that both are broken off all the time; and all together. */
const variants = (random) => [
  ...ATTEMPTS.map((name) => ({ attempts: [name] })),
  { attempts: random.sample(ATTEMPTS, 2), turn: 1 },
  { turn: random.pick([1, 10, 100]) },
  {},
];

for (const family of FAMILIES) {
  differential(`each attempt on targets in ${family}`, {
    models: 70,
    variants,
    subject: (random) => randomSubject(random, family, { bounded: random.chance(0.3) }),
    question(random, subject) {
      if (family === 'Boolean Programs' && random.chance(0.2)) return assertionsQuestion(random, subject);
      const target = random.chance(0.5)
        ? random.pick(subject.targets)
        : randomCombination(random, randomLetters(random, subject, false), 2);
      return reachQuestion(random, subject, target);
    },
  });

  differential(`each attempt on LTL in ${family}`, {
    models: 25,
    variants,
    subject: (random) => randomSubject(random, family, { bounded: random.chance(0.3) }),
    question: (random, subject) =>
      ltlQuestion(random, subject, randomLtl(random, randomLetters(random, subject, false))),
  });
}

/** Too wide for the naive checker, and with many open choices that conditions tie together. */
function wideProgram(random) {
  const [globals, locals] = ['g', 'x'].map((prefix) => range(0, 4).map((at) => `${prefix}${at}`));
  const names = [...globals, ...locals];
  const literal = (prime = '') => `${random.pick(['', '!'])}${prime}${random.pick(names)}`;
  const formula = (depth) =>
    depth === 0 || random.chance(0.3)
      ? literal()
      : `(${formula(depth - 1)} ${random.pick(['&', '|', '|', '^', '='])} ${formula(depth - 1)})`;
  const value = () =>
    random.pick([
      () => '*',
      () => formula(2),
      literal,
      () => `schoose[${formula(1)}, ${formula(1)}]`,
      () => random.pick(['T', 'F']),
    ])();
  const block = (depth, number) => random.several(1, 4, () => statement(depth, number)).join('\n');
  const statement = (depth, number) =>
    random.oneOf(
      [
        5,
        () =>
          `${random.sample(names, 2)} := ${value()}, ${value()}${random.chance(0.2) ? ` constrain ${literal("'")} | ${literal()}` : ''};`,
      ],
      [2, () => `assume ${formula(2)};`],
      [
        2,
        () =>
          `${random.sample(names, 2)} := f${random.between(random.chance(0.9) ? Math.min(number + 1, 3) : 1, 3)}(${value()}, ${value()});`,
      ],
      [
        depth && 2,
        () =>
          `if ${random.pick(['*', formula(1)])} then ${block(depth - 1, number)} else ${block(depth - 1, number)} fi`,
      ],
      [depth && 0.5, () => `while * do ${block(depth - 1, number)} od`],
    );
  const enforce = () => `enforce ${random.several(1, 3, () => `(${literal()} | ${literal()})`).join(' & ')};`;
  const check = () => `if ${random.several(3, 6, () => formula(1)).join(' & ')} then wrong: skip; fi`;
  const procedure = (number) =>
    `bool<2> f${number}(x0, x1) begin decl x2, x3, x4; ${enforce()}\nif * then ${block(1, number)} fi ${random.chance(0.3) ? check() : ''} return ${value()}, ${value()}; end`;
  return `decl ${globals};\n${[1, 2, 3].map(procedure).join('\n')}\nvoid main() begin decl ${locals};\n${block(2, 0)}\n${block(1, 0)}\n${check()} end`;
}

const winners = new Map<string, number>();

seededTest(
  'the attempts agree on wide programs',
  200,
  (random) => {
    const text = wideProgram(random);
    const ask = (options) => {
      const { verdict, statistics } = check(
        text,
        { kind: 'reach', target: 'wrong' },
        { ...options, timeoutSeconds: PATIENCE_SECONDS },
      );
      const key = `${statistics.attempts.find(({ end }) => end === 'won').name} ${verdict}`;
      winners.set(key, (winners.get(key) ?? 0) + 1);
      return verdict;
    };
    const expected = ask({ attempts: ['forwards'] });
    const others = [
      { attempts: ['cubes', 'sifting'] },
      { attempts: ['refinement'] },
      { attempts: ['backwards'] },
      { turn: 1 },
    ];
    return others
      .filter((options) => ask(options) !== expected)
      .map((options) => `${JSON.stringify(options)}\n${text}`);
  },
  () => {
    for (const name of ['cubes', 'refinement', 'backwards'])
      for (const verdict of ['YES', 'NO'])
        expect(winners.get(`${name} ${verdict}`), `${name} ${verdict}`).toBeGreaterThan(20);
  },
);
