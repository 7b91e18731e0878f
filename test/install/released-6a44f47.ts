// A user's program, written against the release 6a44f47. It names every export of that release, and must not change.
import assert from 'node:assert/strict';
import type * as Checker from 'moped';
import {
  automatonOf,
  check,
  configurations,
  decodeText,
  equivalent,
  InputError,
  InternalError,
  LimitError,
  redundantChecks,
  replay,
  satisfiable,
} from 'moped';
import type * as Diagrams from 'moped/bdd';
import { Arithmetic, BddLimitError, BddManager, FALSE, TRUE } from 'moped/bdd';
import { type AsyncModelSource, type AsyncOptions, checkAsync } from 'moped/node';

export type Released = [
  Checker.CheckpointReport,
  Checker.Configuration,
  Checker.ConfigurationPattern,
  Checker.ConfigurationSet,
  Checker.Content,
  Checker.Diagnostic,
  Checker.Equivalence,
  Checker.FormulaAutomaton,
  Checker.FormulaEdge,
  Checker.FormulaOptions,
  Checker.Frame,
  Checker.Graph,
  Checker.Limits,
  Checker.Location,
  Checker.Progress,
  Checker.Query,
  Checker.Replay,
  Checker.ReplayOptions,
  Checker.SampleWord,
  Checker.Satisfiability,
  Checker.SetQuery,
  Checker.Statistics,
  Checker.Step,
  Checker.Trace<number>,
  Checker.Values,
  Diagrams.AutoSift,
  Diagrams.Bdd,
  Diagrams.BddOptions,
  Diagrams.BddStatistics,
  Diagrams.BddVariable,
  Diagrams.BitVector,
  Diagrams.Comparison,
  Diagrams.Renaming,
  Diagrams.RootProvider,
  Diagrams.VariableSet,
];

const text = `define N 2
global int x(N);
(q (x = 0) <a>)
q <a> --> q <a> "count" (x' = x + 1)
q <a> --> q <b> "leave" (x = 3 & x' = x)
`;
const model: Checker.ModelSource = {
  content: decodeText(new TextEncoder().encode(text), 'count.pds'),
  name: 'count.pds',
  language: 'pds',
};
const query: Checker.Query = { kind: 'reach', target: 'q:b' };
const longestLabel: Checker.Weights<number> = {
  identity: 0,
  combine: Math.max,
  compare: (a, b) => a - b,
  of: ({ label = '' }) => label.length,
};
const options: Checker.Options<number> = {
  defines: { N: 3 },
  finiteRuns: 'ignore',
  noteFiniteRuns: false,
  ltlPrecedence: 'textbook',
  trace: true,
  shortest: longestLabel,
  graph: 'automaton',
  method: 'pre',
  exhaustive: true,
  worklist: 'queue',
  mapping: 'generous',
  order: 'blockwise',
  reorder: 'never',
  modRef: true,
  liveRanges: true,
  abstraction: false,
  inlining: false,
  cycles: 'owcty',
  pruneIrreversible: true,
  timeoutSeconds: 60,
  memoryMegabytes: 1000,
  signal: new AbortController().signal,
};

const result: Checker.Result<number> = check(model, query, options);
const steps = [...(result.trace?.steps({ maxSteps: 10 }) ?? [])];
assert.deepEqual(
  [result.verdict, result.trace?.kind, result.trace?.length, result.trace?.weight],
  ['YES', 'path', 4n, 5],
);
assert.deepEqual(
  steps.map(({ globals }) => globals.get('x')),
  [0n, 1n, 2n, 3n, 3n],
);
assert.deepEqual(
  [steps[4].top?.name, steps[4].rule?.line, result.statistics.globalBits, result.graph?.kind],
  ['b', 5, 3, 'automaton'],
);
assert.equal(check(model, { kind: 'ctl', formula: 'EF a' }, { finiteRuns: 'stutter' }).verdict, 'YES');
assert.match(
  [...(check(model, { kind: 'reach', target: 'b & {x = 0}' }, { certificate: true }).certificate ?? [])].join(''),
  /check-sat/,
);
assert.equal(configurations(model, { set: 'reachable' }).has({ globals: { x: 2 }, stack: ['b'] }), false);
assert.deepEqual(redundantChecks(model).checks, []);
assert.equal(equivalent('[]p', '!<>!p').verdict, 'YES');
assert.equal(satisfiable('p && !p').verdict, 'NO');
assert.deepEqual(automatonOf('<>p').propositions, ['p']);
assert.throws(() => replay(model, '{}'), InputError);
assert.throws(() => check(model, query, { signal: { aborted: true } }), LimitError);
assert.equal(new InternalError('a cause').diagnostics[0].message, 'a cause');

const bdd = new BddManager({ maxBytes: 1 << 24 });
const [first, arithmetic] = [bdd.addVariables(2), new Arithmetic(bdd, 8)];
const number = arithmetic.unsigned([bdd.literal(first), bdd.literal(first + 1)]);
assert.equal(bdd.modelCount(arithmetic.compare('<', number, arithmetic.constant(3n)), [first, first + 1]), 3n);
assert.equal(bdd.not(TRUE), FALSE);
assert.throws(() => bdd.addVariables(2 ** 30), BddLimitError);

const [source, limits]: [AsyncModelSource, AsyncOptions] = [{ content: text }, { timeoutSeconds: 60 }];
assert.equal((await checkAsync(source, query, limits)).verdict, 'YES');
