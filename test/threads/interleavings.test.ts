import { check, replay, toJson } from '@moped/checker';
import { THREAD_ATTEMPT_NAMES } from '@moped/threads';
import { describe, expect, test } from 'vitest';
import { PATIENCE_SECONDS } from '../differential/campaign.js';
import { enough, FIRST_SEED, SCALE } from '../scale.js';
import { NaiveThreads } from './naive.js';
import { randomProgram } from './programs.js';

const SEEDS = Array.from({ length: Math.ceil(60 * SCALE) }, (_, at) => FIRST_SEED + at);
const REDUCTIONS = [{}, { symmetry: false }, { partialOrder: false }];
/** Each says that a global or a label holds again and again. */
const FORMULAS = [
  ['a', '[]<>{a}'],
  ['f3', '[]<>f3'],
  ['b', '[]<>X{b}'],
  ['g0', '[](!g0 -> (!g0 U g0))'],
  ['g3', '[]<>g3'],
  ['a', '[]<>(X^- {a} && <>^- {a})'],
];

/** By attempt, how many questions it has answered by itself. */
const wins = new Map(THREAD_ATTEMPT_NAMES.map((name) => [name, 0]));

/** Puts questions about one program to the checker and to the naive one. */
class Comparison {
  constructor(program, bounds, tally) {
    Object.assign(this, { text: program.text, bounds, tally, naive: new NaiveThreads(program, bounds) });
  }

  /** The questions about states, each with whether the naive checker finds its fault. */
  questions(firstLabel) {
    return [
      [{ kind: 'assertions' }, this.naive.failsAssertion()],
      [{ kind: 'reach', target: 'g3' }, this.naive.reachesAll('g3')],
      [{ kind: 'reach', target: `f3 && ${firstLabel}` }, this.naive.reachesAll('f3', firstLabel)],
    ];
  }

  /** A naive search that was cut proves only the faults that it has found. */
  agrees(query, options, isFault) {
    this.tally.asked++;
    if (!isFault && this.naive.isCut) return undefined;
    this.tally.compared++;
    const all = { noteFiniteRuns: false, timeoutSeconds: PATIENCE_SECONDS, ...this.bounds, ...options };
    const result = check(this.text, query, all);
    expect(result.verdict, `${JSON.stringify([query, all])}\n${this.text}`).toBe(
      isFault === (query.kind !== 'ltl') ? 'YES' : 'NO',
    );
    if (result.trace) expect(replay(this.text, toJson(result)).failure).toBeUndefined();
    const [first] = result.statistics.attempts ?? [];
    if (first?.end === 'won' && String(options.attempts) === first.name) wins.set(first.name, wins.get(first.name) + 1);
    return result;
  }

  /** A bound that is never met may as well be left out. */
  agreesWithoutBound(query, options, isFault) {
    if (!this.naive.isCut && !this.naive.hasSkippedStart)
      this.agrees(query, { ...options, threads: undefined }, isFault);
  }

  predictsCaveats(query, options, isFault) {
    const { naive } = this;
    if (isFault || naive.isCut) return;
    const kinds = this.agrees(query, { ...options, strict: true }, false).caveats.map(({ kind }) => kind);
    const about = `${JSON.stringify([query, options, this.bounds, kinds])}\n${this.text}`;
    expect(kinds.includes('failed-assertion'), about).toBe(naive.failsAssertion());
    const ignoresEnds = query.kind === 'ltl' && options.finiteRuns !== 'stutter';
    expect(kinds.includes('runs-end'), about).toBe(ignoresEnds && naive.some((state) => naive.isEnd(state)));
    if (naive.failsAssertion()) this.tally.withFailures++;
  }
}

function compareStates(comparison, { recursion, broadcasts, getafix }, seed) {
  const { naive, bounds } = comparison;
  const questions = comparison.questions(getafix ? 'threadB3' : 'main3');
  const deadlock = [{ kind: 'deadlock' }, naive.deadlocks()];
  // Where a recursion may be endless, a list of states is too, and a depth-first search gets lost in it.
  const hasFewStates = !recursion || !naive.isCut;
  for (const [query, isFault] of [...questions, ...(hasFewStates ? [deadlock] : [])]) {
    for (const reduction of REDUCTIONS)
      comparison.agrees(query, { ...reduction, attempts: ['counting'], turn: 100 }, isFault);
    comparison.agreesWithoutBound(query, { attempts: ['counting'], partialOrder: seed % 2 === 0 }, isFault);
    if (hasFewStates && !bounds.contexts)
      comparison.agrees(query, { ...REDUCTIONS[seed % 3], attempts: ['counting-deep'] }, isFault);
    if (recursion && bounds.contexts && query.kind !== 'deadlock')
      comparison.agrees(query, { attempts: ['lazy-contexts'] }, isFault);
  }
  const [query, isFault] = questions[seed % 3];
  comparison.agrees(query, recursion ? {} : { attempts: ['interleaving'] }, isFault);
  // The proofs know no bound on contexts, and need a start of a thread.
  const mayProve = !getafix && (!recursion || (hasFewStates && !bounds.contexts));
  for (const proof of mayProve ? ['thread-modular', 'coverability'] : []) {
    // Without broadcasts, more threads only add behaviour, so no proof for any number of them may succeed.
    if (isFault && !broadcasts)
      comparison.agrees(query, { attempts: [proof], threads: undefined, contexts: undefined }, true);
    else comparison.agreesWithoutBound(query, { attempts: [proof] }, isFault);
  }
  for (const [each, isFound] of [questions[1], deadlock]) comparison.predictsCaveats(each, {}, isFound);
}

function compareStandstills(comparison, { recursion }, seed) {
  const { naive, bounds } = comparison;
  const places =
    seed % 2 === 0 ? ['f1', 'g2'] : ['f0', 'main2', 'g1'].filter((label) => comparison.text.includes(label));
  const isIdle = ({ stacks, b }, thread) =>
    places.includes(`${stacks[thread][0].name}${stacks[thread][0].at}`) && (seed % 3 > 0 || !b);
  const idle = `(${places.join(' || ')})${seed % 3 > 0 ? '' : ' && !{b}'}`;
  // Of a list that was cut, neither a deadlock nor its absence is certain.
  if (naive.isCut) return;
  for (const [where, rests] of [
    [undefined, undefined],
    [idle, isIdle],
  ]) {
    const stuck = bounds.contexts
      ? undefined
      : naive.stuckNodes(({ a, b, r, c0, c1 }) => `${[a, b, r, c0, c1]}`, rests).size > 0;
    for (const reduction of [...REDUCTIONS, { shortest: true }]) {
      comparison.agrees({ kind: 'deadlock', idle: where }, reduction, naive.deadlocks(rests));
      if (!bounds.contexts) comparison.agrees({ kind: 'stuck', idle: where }, reduction, stuck);
    }
    if (!bounds.contexts) comparison.agreesWithoutBound({ kind: 'stuck', idle: where }, {}, stuck);
    if (recursion)
      comparison.agrees(
        { kind: 'deadlock', idle: where },
        { ...REDUCTIONS[seed % 3], attempts: ['summarising'] },
        naive.deadlocks(rests),
      );
  }
}

/** The naive checker drops the frame in which a thread has been started. */
function compareDepths({ naive, text, bounds }) {
  const depthOf = (stack, thread) =>
    stack.length + Number(thread > 0 && stack.length > 0 && stack[0].name !== 'started');
  const least = Math.max(...[...naive.nodes.values()].map(({ state }) => Math.max(...state.stacks.map(depthOf))));
  for (const reduction of [...REDUCTIONS, { shortest: true }]) {
    const result = check(text, { kind: 'deepest' }, { ...bounds, ...reduction, timeoutSeconds: PATIENCE_SECONDS });
    const { deepest } = result;
    expect(
      naive.isCut ? deepest === 'unbounded' || deepest >= least : deepest === least,
      `${deepest}, ${least}\n${text}`,
    ).toBe(true);
    expect(replay(text, toJson(result)).failure).toBeUndefined();
  }
}

function compareRuns(comparison, seed) {
  const [name, formula] = FORMULAS[seed % FORMULAS.length];
  const query = { kind: 'ltl', formula };
  const cycles = seed % 2 === 0 ? 'nested-dfs' : undefined;
  for (const runs of [{}, { fair: true }, { stronglyFair: true }, { finiteRuns: 'stutter' }]) {
    const isFault = comparison.naive.avoids((state) => comparison.naive.holds(state, name), runs);
    for (const reduction of REDUCTIONS) comparison.agrees(query, { ...reduction, ...runs, cycles }, isFault);
    comparison.agreesWithoutBound(query, { ...runs, cycles }, isFault);
    comparison.predictsCaveats(query, runs, isFault);
  }
}

describe.each([
  {},
  { broadcasts: true },
  { arrays: true },
  { recursion: true },
  { getafix: true },
  { getafix: true, recursion: true },
])('with %j', (features) => {
  const tally = { asked: 0, compared: 0, withFailures: 0 };

  test.each(SEEDS)('seed %i agrees with every interleaving', (seed) => {
    const contexts = features.recursion
      ? [undefined, 1, 2, 3, 2][seed % 5]
      : [undefined, undefined, 2, 3, 4, undefined, 1][seed % 7];
    const comparison = new Comparison(randomProgram(seed, features), { threads: 2 + (seed % 2), contexts }, tally);
    compareStates(comparison, features, seed);
    compareStandstills(comparison, features, seed);
    if (!features.getafix) compareDepths(comparison);
    if (!features.recursion) compareRuns(comparison, seed);
  });

  test('most questions were really compared, and some with an assertion that fails', () => {
    expect(tally.compared / tally.asked).toBeGreaterThan(SCALE >= 1 ? 0.7 : 0.25);
    expect(tally.withFailures).toBeGreaterThanOrEqual(enough(5));
  });
});

test.each(THREAD_ATTEMPT_NAMES)('%s has answered by itself', (name) => {
  expect(wins.get(name)).toBeGreaterThan(enough(20));
});
