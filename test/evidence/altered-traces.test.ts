import { check, replay, toJson } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { doublingCalls } from '../cli/harness.js';
import { checkCounterexample, checkWitness, replay as replayNaively } from '../differential/traces.js';
import { Runs, TooLarge } from '../naive/checking/runs.js';
import { enough } from '../scale.js';
import { ltl, randomProblems, reach, save } from './models.js';

/** Tests that each edit of a valid trace is rejected at a step, for a reason. */
function rejects(model, query, options, edits) {
  test.each(edits)('step %i: %s', (step, reason, edit) => {
    const saved = save(model, query, options);
    expect(replay(model, saved).valid).toBe(true);
    edit(saved.trace.steps, saved);
    expect(replay(model, saved)).toMatchObject({ valid: false, failure: { step, reason } });
  });
}

const set = Object.assign;

describe('a path in a Boolean Program', () => {
  const program = `decl g, h := F, T;
    bool<2> f(a) begin
      decl b; enforce b = a;
      return a, !a;
    end
    void main() begin
      decl x, y; enforce x | y;
      x, y := T, T;
      x, y := f(h);
      if g then skip; else
        E: skip;
      fi
    end`;
  const waiting = (steps) => steps[2].push[1];
  rejects(program, reach('E'), {}, [
    [0, "initially, the global 'g' cannot be true; it can be false", (steps) => set(steps[0].globals, { g: true })],
    [0, '<main:9> is not an initial configuration', (steps) => set(steps[0], { push: steps[1].push })],
    [0, 'it names a rule, but the initial configuration follows from none', (steps) => set(steps[0], { rule: {} })],
    [1, "the global 'k' is not in the model", (steps) => set(steps[1].globals, { k: true })],
    [1, "the global 'h' has no value", (steps) => set(steps[1], { globals: { g: false } })],
    [1, "the global 'h' cannot hold 1", (steps) => set(steps[1].globals, { h: 1 })],
    [1, 'it pops 2 of the 1 frames on the stack', (steps) => set(steps[1], { pop: 2 })],
    [1, 'the model has no frame main:99', (steps) => set(steps[1].push[0], { name: 'main:99' })],
    [
      1,
      'the frame main:9 has another position or other labels in the model',
      (steps) => set(steps[1].push[0], { labels: ['E'] }),
    ],
    [1, 'no step leads from <main:8> to <f:4 main:9>', (steps) => steps.splice(1, 1)],
    [
      1,
      "after the statement of line 8, the global 'h' cannot be false; it can be true",
      (steps) => set(steps[1].globals, { h: false }),
    ],
    [1, 'it is made by the statement of line 8, not by the statement of line 9', (steps) => steps[1].rule.line++],
    [
      2,
      "after the statement of line 9, the local 'y' of main:9 cannot be false; it can be true",
      (steps) => set(waiting(steps).locals, { y: false }),
    ],
    [
      2,
      "after the statement of line 9, the local 'b' of f:4 cannot be false; it can be true",
      (steps) => set(steps[2].push[0].locals, { b: false }),
    ],
    [2, 'the frame main:8 lies below another, but makes no call', (steps) => set(waiting(steps), steps[0].push[0])],
    [
      3,
      "after the statement of line 4, the local 'y' of main:10 cannot be true; it can be false",
      (steps) => set(steps[3].push[0].locals, { y: true }),
    ],
    [
      4,
      'with the values of the step before, the statement of line 10 does not lead to <main:10>',
      (steps) => set(steps[4].push[0], { name: 'main:10', line: 10, column: 17, labels: [] }),
    ],
    [3, 'the path ends at <main:10>, outside the target', (steps) => steps.pop()],
    [4, 'it is marked as part of a loop, but a path to a target has none', (steps) => set(steps[4], { inLoop: true })],
    [4, 'the stated length is 5, but the trace ends here', (_, { trace }) => set(trace, { length: '5' })],
    [4, 'the trace is a path, not a lasso', (_, { trace }) => set(trace, { kind: 'lasso' })],
    [4, 'the trace refutes the stated verdict, NO', (_, saved) => set(saved, { verdict: 'NO' })],
  ]);
});

describe('a path in a pushdown system', () => {
  const system = `global int x(3), y(3);
    local (a, b, c) int n(3);
    (p (x = 0 & y = 0) <a (n = 1)>)
    p <a> --> p <b c c> "long" (n' = n + 1 & n'' = n' + 1 & n''' = 7 & x' = x & y' = y) weight 2
    p <b> --> q <b> "pair" (x' = 1 & y' = 1 & n' = n) weight 3
    p <b> --> q <b> "pair" (x' = y' & x' > 0 & x' + y' < 4 & n' = n) weight 7
    q <b c> ==> q <end> (x' = x & y' = y)`;
  const waiting = (n) => ({ name: 'c', locals: { n } });
  const anyRule = (steps, trace, weight) => set(trace, { weight, steps: steps.map(({ rule, ...step }) => step) });
  rejects(system, reach('q:end'), { shortest: true }, [
    [0, "the model has no control location 'r'", (steps) => set(steps[0], { control: 'r' })],
    [1, "the local 'n' of b cannot hold 8", (steps) => set(steps[1].push[0].locals, { n: 8 })],
    [
      1,
      `after the rule "long" of line 4, the local 'n' of c cannot be 4; it can be 3`,
      (steps) => set(steps[1].push[1].locals, { n: 4 }),
    ],
    [
      1,
      'it is made by the rule "long" of line 4, not by the rule "short" of line 4',
      (steps) => set(steps[1].rule, { label: 'short' }),
    ],
    [
      2,
      `after the rule "pair" of line 6, it cannot be that the global 'x' is 3 and the global 'y' is 3`,
      (steps) => set(steps[2], { globals: { x: 3, y: 3 }, rule: { line: 6 } }),
    ],
    [
      2,
      "the local 'n' of c changes to 5 while its frame waits",
      (steps) => set(steps[2], { pop: 2, push: [...steps[2].push, waiting(5)] }),
    ],
    [3, 'no step leads from q <b c c> to q <end>', (steps) => set(steps[3], { pop: 3 })],
    [3, 'the stated weight is 10, but the steps up to here weigh 6', (_, { trace }) => set(trace, { weight: '10' })],
    [3, 'the stated weight is 9, but the steps up to here weigh 6', (steps, { trace }) => anyRule(steps, trace, '9')],
  ]);

  test('a weight may come from any of the rules that can make a step', () => {
    const saved = save(system, reach('q:end'), { shortest: true });
    anyRule(saved.trace.steps, saved.trace, '10');
    expect(replay(system, saved).valid).toBe(true);
  });

  test('a folded step cannot be checked', () => {
    const saved = toJson(check(doublingCalls(3), reach('q:done')), { maxSteps: 5 });
    const reason = expect.stringMatching(/^it folds \d+ steps .* save the trace with --max-steps all$/);
    expect(replay(doublingCalls(3), saved)).toMatchObject({ valid: false, failure: { step: 1, reason } });
  });
});

describe('a lasso', () => {
  const system = `global bool b;
    (p (!b) <s>)
    p <s> --> p <t> (b' == b)
    p <t> --> p <t r> ((b' ^ b) & !stack(t r r r r r r r .*))
    p <t> --> p <t> (b' == b)
    p <t> --> p <> (b' == b)
    p <r> --> p <t> (b' == b)`;
  const step = (b, pop, names, inLoop = true) => {
    return { control: 'p', globals: { b }, pop, push: names.map((name) => ({ name, locals: {} })), inLoop };
  };
  const stem = [step(false, 0, ['s'], false), step(false, 1, ['t'], false)];
  const going =
    (...rest) =>
    (_, { trace }) =>
      set(trace, { steps: [...stem, ...rest], length: `${rest.length + 1}` });
  const [stay, flip, flop] = [step(false, 1, ['t']), step(true, 1, ['t', 'r']), step(false, 1, ['t', 'r'])];
  const stutter = [step(false, 1, [], false), step(false, 0, [])];
  rejects(system, ltl('<>[]{b}'), {}, [
    [1, 'the trace ends without a loop', going()],
    [0, 'the initial configuration is marked as part of the loop', (steps) => set(steps[0], { inLoop: true })],
    [3, 'it follows a step of the loop, but is not marked as one', going(stay, { ...stay, inLoop: false })],
    [2, "the loop cannot repeat: the global 'b' does not end as it began", going(flip)],
    [
      4,
      'the loop cannot repeat: it begins at p <t r> and ends at p <t>',
      going({ ...flip, inLoop: false }, step(true, 1, []), step(true, 1, ['t'])),
    ],
    [
      3,
      'in round 4 of the loop, with the values of the step before, the rule of line 4 does not lead to p <t r r r …>',
      going(flip, flop),
    ],
    [3, 'the run satisfies the property', going({ ...flip, inLoop: false }, step(true, 1, ['t']))],
    [3, 'the run has ended, and goes on only in a lasso found with --finite-runs stutter', going(...stutter)],
  ]);

  test('may stutter only where the run has ended', () => {
    const ending = '(p <s>)\np <s> --> p <t>';
    const saved = save(ending, ltl('false'), { finiteRuns: 'stutter' });
    expect(replay(ending, saved).valid).toBe(true);
    expect(replay(`${ending}\np <t> --> p <s>`, saved).failure?.reason).toBe('no step leads from p <t> to p <t>');
  });
});

function otherValues(random, values) {
  if (values.size === 0) return values;
  const [name, value] = random.pick([...values]);
  return new Map(values).set(name, typeof value === 'boolean' ? !value : value ^ 1n);
}

function otherLocals(random, frame) {
  if (!frame) return frame;
  if (frame.below && random.chance(0.3)) return { ...frame, below: otherLocals(random, frame.below) };
  return { ...frame, locals: otherValues(random, frame.locals) };
}

/** Many of these edits leave a trace valid. */
function alter(random, steps) {
  const at = random.between(0, steps.length - 1);
  const { control, globals, top } = random.pick(steps);
  return random.oneOf(
    [3, () => steps.with(at, { ...steps[at], globals: otherValues(random, steps[at].globals) })],
    [3, () => steps.with(at, { ...steps[at], top: otherLocals(random, steps[at].top) })],
    [1, () => steps.with(at, { ...steps[at], control, globals, top })],
    [1, () => steps.slice(0, at + 1)],
    [1, () => steps.toSpliced(at + 1, 1)],
  );
}

test('random alterations are rejected exactly when the naive checker rejects them', () => {
  const verdicts = randomProblems(120).flatMap(({ title, random, source, path, lasso, settings, naive }) =>
    [path, lasso].flatMap((query) => {
      const stutter = query === lasso && random.chance(0.5);
      const options = { ...settings, finiteRuns: stutter ? 'stutter' : 'ignore' };
      const result = check(source, query, options);
      if (!result.trace) return [];
      const runs = new Runs(naive.subject.model, { from: naive.from, stutter });
      return random.several(4, 4, () => {
        // The naive checker does not know the lines of a program, so a step must not be rejected for naming one.
        const unplaced = (step) => (step.rule && result.model.language === 'bp' ? { ...step, rule: {} } : step);
        const steps = alter(random, Array.from(result.trace.steps(), unplaced));
        const trace = { kind: result.trace.kind, length: BigInt(steps.length - 1), steps: () => steps };
        const { valid, failure } = replay(source, toJson({ ...result, trace }));
        try {
          const replayed = replayNaively(naive.subject, runs, trace);
          if (query === path) checkWitness(replayed, naive.target);
          else checkCounterexample(replayed, runs, naive.formula);
          return { title, valid, failure, expected: true };
        } catch (error) {
          if (error.name !== 'AssertionError' && !(error instanceof TooLarge)) throw error;
          // For the naive checker a step without a rule stutters, whereas a saved step need not name its rule.
          const isUndecided = error instanceof TooLarge || error.message.startsWith('no last step by undefined');
          return { title, valid, objection: error.message, expected: isUndecided && valid };
        }
      });
    }),
  );
  expect(verdicts.filter(({ valid, expected }) => valid !== expected)).toEqual([]);
  for (const outcome of [true, false])
    expect(verdicts.filter(({ valid }) => valid === outcome).length).toBeGreaterThan(enough(100));
});
