import assert from 'node:assert/strict';
import { differential } from '../differential/campaign.js';
import { statusesAmong } from '../differential/program-questions.js';
import { verdictQuestion } from '../differential/questions.js';
import { checkByReplay, checkOwnTrace } from '../differential/replayed-questions.js';
import { TooLarge } from '../naive/checking/runs.js';
import { NaiveThreads } from './naive.js';
import { randomProgram } from './programs.js';

// What typed-programs.test.ts does not generate: broadcasts, recursion and Getafix's convention.
const FEATURES = { broadcasts: { broadcasts: true }, recursion: { recursion: true }, getafix: { getafix: true } };

function subject(random) {
  const feature = random.pick(Object.keys(FEATURES));
  const program = randomProgram(random.between(1, 1e6), FEATURES[feature]);
  const bounds = { threads: random.pick([2, 2, 3]), contexts: random.pick([undefined, undefined, 1, 2, 3]) };
  return { ...program, language: 'bp', feature, bounds, naive: new NaiveThreads(program, bounds) };
}

/** An `assert` at `endinit` is no part of the program, and has no status. */
function statusesOf({ naive, procedures, lineOf }) {
  const seen = new Map();
  for (const { state } of naive.nodes.values())
    for (const thread of naive.movers(state)) {
      const statement = naive.statementAt(state.stacks[thread][0]);
      if (naive.canFail(state, thread)) seen.set(statement, 'can fail');
      else if (!seen.has(statement)) seen.set(statement, 'holds');
    }
  const lines = Object.entries(procedures).flatMap(([name, statements]) =>
    statements.flatMap((each, at) =>
      each.kind === 'assert' && !each.isEndOfInit
        ? `${lineOf(name + at)} assert: ${seen.get(each) ?? 'never reached'}`
        : [],
    ),
  );
  return lines.sort();
}

function statusesQuestion(_, program) {
  return statusesAmong(statusesOf(program), { trace: true }, (failure, result) =>
    checkOwnTrace(program.text, failure, result),
  );
}

function shortestQuestion(random, { naive, text, feature }) {
  const first = feature === 'getafix' ? 'threadA' : 'main';
  const reaching = (...names) => [
    { kind: 'reach', target: names.join(' && ') },
    (state) => names.every((name) => naive.holds(state, name)),
  ];
  const [query, isFault] = random.pick([
    reaching('g3'),
    reaching('f1', `${first}3`),
    reaching(`return(${random.pick([first, 'f', 'g'])})`),
    [{ kind: 'assertions' }, (state) => naive.isFailing(state)],
    [{ kind: 'deadlock' }, (state) => naive.isDeadlock(state)],
  ]);
  const least = naive.fewestSteps(isFault);
  return verdictQuestion(query, { shortest: true }, least < Infinity, (result) => {
    if (least === Infinity) return;
    checkByReplay(text, result);
    assert.equal(
      Number(result.trace.length),
      least,
      `the shortest trace has ${least} steps, not ${result.trace.length}`,
    );
  });
}

const campaign = (question) => ({
  models: 40,
  subject,
  forms: { wanted: Object.keys(FEATURES), of: ({ feature }) => [feature] },
  variants: (random) => [{ symmetry: random.chance(0.7), partialOrder: random.chance(0.7), noteFiniteRuns: false }],
  question(random, program) {
    if (program.naive.isCut) throw new TooLarge();
    const asked = question(random, program);
    return { ...asked, options: { ...asked.options, ...program.bounds } };
  },
});

differential('the status of every assertion with threads', {
  ...campaign(statusesQuestion),
  questionsPerModel: 1,
  answers: ['holds', 'can fail', 'never reached'],
});

differential('shortest traces with threads', campaign(shortestQuestion));
