import assert from 'node:assert/strict';
import { holdsInitially } from '../naive/checking/ctl.js';
import { configurationGraph } from '../naive/checking/graph.js';
import { unroll } from '../naive/checking/lassos.js';
import { FAMILIES, randomSubject } from '../naive/families.js';
import { randomCtl, randomLetters, randomShallowStart } from '../naive/queries/generate.js';
import { printFormula } from '../naive/queries/print.js';
import { differential } from './campaign.js';
import { chooseRuns, verdictQuestion } from './questions.js';
import { replay } from './traces.js';

for (const family of FAMILIES) {
  differential(`CTL* in ${family}`, {
    models: 25,
    subject: (random) =>
      randomSubject(random, family, {
        bounded: true,
        uniformResults: true,
        checkpoints: random.chance(0.15),
        rewriting: random.chance(0.15),
      }),
    question(random, subject) {
      const letter = randomLetters(random, subject, random.chance(0.3));
      const from = random.chance(0.15) ? randomShallowStart(random, subject, letter) : undefined;
      const { runs, options } = chooseRuns(random, subject, { from, stutter: random.chance(0.6) });
      const formula = randomCtl(random, letter);
      const holds = holdsInitially(configurationGraph(runs, from ? 2 : Infinity), formula);
      return verdictQuestion({ kind: 'ctl', formula: printFormula(formula, random) }, options, holds, ({ trace }) => {
        if (!trace) return;
        const { stem, loop } = replay(subject, runs, trace);
        assert.ok(loop.length === 0 || unroll(runs, stem, loop, []), 'the loop cannot repeat');
      });
    },
  });
}
