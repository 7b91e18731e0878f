export { AnalysedRelevance } from './analysis/analysed-relevance.js';
export { ControlFlow } from './analysis/control-flow.js';
export { type ConstraintUse, Effect, Effects } from './analysis/effects.js';
export { type Mask, Masks, positionIn } from './analysis/masks.js';
export { FullRelevance, Relevance, type View } from './analysis/relevance.js';
export {
  type Diagnostic,
  Diagnostics,
  diagnostic,
  InputError,
  InternalError,
  inputError,
  type Location,
} from './errors/diagnostics.js';
export { isStackOverflow, LIMITS, LimitError, limitExceeded, type Poll } from './errors/limits.js';
export type { AssertionKind, Established, PartialResult } from './errors/partial-result.js';
export { polling, pollNow, tick } from './errors/polling.js';
export { SourceText, type Span } from './errors/source-text.js';
export { chainsBetween, type Destination, lowestDepth, startingChain } from './interpreter/chain.js';
export { type Mismatch, mismatchOf, type Stated } from './interpreter/chain-values.js';
export { type Drift, driftAfterRule, driftingVariables, driftOfLoop, isDrifting } from './interpreter/drift.js';
export { calculated, type Environment, evaluate } from './interpreter/evaluate.js';
export { advance, type Call, type Execution, measure, type Transition, unfold } from './interpreter/execution.js';
export { replayWitness, withEarliestLoop } from './interpreter/lasso.js';
export { type Configuration, depthOf, Machine, type StackFrame, type Values } from './interpreter/machine.js';
export { rejectedTrace, stateKey } from './interpreter/replay.js';
export type { Proposer, Solution } from './interpreter/solve.js';
export { finish, Meter, type Work } from './meter.js';
export { type PatternAutomaton, patternAutomaton } from './patterns/nfa.js';
export type { CostProbe, Profile } from './profile.js';
export {
  type GuardedAutomaton,
  type GuardedEdge,
  intersectAutomata,
  relabelAutomaton,
  tooManySetStates,
} from './sets/guarded-automaton.js';
export { hasValue, isSatisfiable, solutionsOf } from './sets/solutions.js';
export type { AttemptReport, Statistics } from './statistics.js';
export {
  type Bounded,
  capped,
  checkBits,
  combineBounded,
  compare,
  conditional,
  literal,
  sum,
  unsigned,
  wrapped,
} from './system/bounded-terms.js';
export {
  and,
  type ComparisonOperator,
  type Copy,
  calculate,
  conjuncts,
  constant,
  type Element,
  type Expression,
  equal,
  FALSE,
  iff,
  keptBy,
  not,
  or,
  type Possibility,
  type Reference,
  reference,
  type StackAutomaton,
  type StackTest,
  type Term,
  TRUE,
  type Variable,
  type Width,
  wrap,
  xor,
} from './system/expression.js';
export type { ConcreteRun, Harness, Snapshot } from './system/harness.js';
export type { Condition, Model, RuleInfo, SymbolInfo, ValueSpelling } from './system/model.js';
export type { Assertion, Gap, Outline } from './system/outline.js';
export {
  endOf,
  type Move,
  NO_VALUES,
  type Path,
  type RuleWeights,
  rulesIn,
  type Valuation,
  type Witness,
} from './system/path.js';
export { bitsOf, bitwiseRange, hullOf, type Range } from './system/ranges.js';
export { type RuleIndex, rulesAt, rulesByHead, rulesByNextHead } from './system/rule-index.js';
export { RuleTable } from './system/rule-table.js';
export { type FrameName, frameNames, type StackPattern } from './system/stack-pattern.js';
export {
  type Action,
  type Alternative,
  type ArrayUpdate,
  about,
  type Constraint,
  type Head,
  type HeadSet,
  hasVariables,
  localsOf,
  type PushdownSystem,
  type Scope,
  SKIP,
} from './system/system.js';
export { type Broadcast, isOneThread, isTrueGlobal, type ThreadEffect, type Threading } from './system/threading.js';
export { type Node, nodesOf, referencesOf, stackTestsOf, substitute, variablesOf } from './system/traversal.js';
export { undefinedWhere } from './system/undefinedness.js';
export { Lists } from './tables/lists.js';
export { areEqual, cached, Numbering } from './tables/memo.js';
export { NONE } from './tables/none.js';
export { Partition } from './tables/partition.js';
export { grown, TripleIndex } from './tables/triple-index.js';
export { type BuchiProduct, buchiProduct, guardOf } from './transform/buchi-product.js';
export { Contraction } from './transform/contraction/contraction.js';
export { Derivation } from './transform/derivation.js';
export { hideVariables, simplifyActions } from './transform/hiding.js';
export { startingFrom } from './transform/initial-set.js';
export { affordableDepth, inlineCalls } from './transform/inlining.js';
export { Layer } from './transform/layer.js';
export { restrictRules } from './transform/restriction.js';
export { annotateStack, type StackReader } from './transform/stack-annotation.js';
export { withDepths, withLastingCalls } from './transform/stack-depth.js';
export { decideStackTests } from './transform/stack-tests.js';
export { withStuttering } from './transform/stuttering.js';
export { liftWitness, type Transformation } from './transform/transformation.js';
export { PRICES, SHARES, TURNS } from './tuning.js';
