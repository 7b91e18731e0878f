// The numbers that decide who gets a turn. None of them can change a verdict.
// Work is counted in steps of the BDD kernel. A second has about four million.

/** The work that is charged for what the BDD kernel does not count itself. A mere look-up counts 1, and has no row. */
export const PRICES = {
  /** One pass over one rule: to index it, to contract it, or to derive another system. */
  visitRule: 10,
  /** Lowering one action, and analysing which variables it needs. */
  analyseAction: 200,
  /** Actions over fewer variables than this are short and mostly alike. Their price falls with the square. */
  variablesOfFullAction: 12,
  /** Compiling the code of symbolic execution, which a short check should not wait for. */
  startExecution: 100_000,
  /** Expanding calls, for as many rules as they may be expanded to. */
  inlineCalls: 200_000,
  /** Building a rule's diagram, and what each of its constraints adds. */
  encodeRule: 400,
  encodeConstraint: 60,
  /** Taking one fact off the worklist of a saturation, with and without variables. */
  takeFact: 40,
  takeExplicitFact: 5,
  /** Offering one derivation of a transition, in the search from both ends. */
  offerDerivation: 5,
  /** Weighing one derivation, in the search for the heaviest path. */
  weighDerivation: 4,
  /** Visiting one node of the head graph. */
  visitHead: 50,
  /** One step of a cube, besides its conditions and values. */
  stepCube: 8,
  /** Refinement: hiding the variables of one action in each round, and lowering it before the first. */
  hideAction: 10,
  lowerAction: 20,
  /** Refinement: going back over one rule or constraint of a counterexample, and writing one condition in SSA form. */
  undoRule: 10,
  renameCondition: 100,
  /** Symbolic execution: one step, one node of a condition or term, and copying or looking up one value of a state. */
  executeRule: 2,
  evaluateNode: 1 / 6,
  copyValue: 1 / 32,
  storeValue: 1 / 5,
  /** Symbolic execution: compiling one node, storing or taking up one fact, and renaming one of its unknowns. */
  compileNode: 8,
  storeFact: 25,
  renameUnknown: 4,
  /** Symbolic execution: following one rule of a path again, to find its values. */
  rehearseRule: 8,
  /** The prover: looking up one term or formula, taking one case, and one entry of the simplex tableau in one pivot. */
  findTerm: 4,
  takeCase: 40,
  pivotEntry: 1 / 3,
  /** Threads: expanding one state, and each of its moves. Every two words of the state add 1. */
  visitState: 2,
  /** Threads: one step of a transaction that is not yet known. */
  stepThread: 100,
  /** Threads: solving one condition for given values, and listing one solution. */
  solveCondition: 300,
  listSolution: 50,
  /** Threads: exploring one abstract frame, to learn what a thread may yet touch. */
  exploreAbstractFrame: 200,
  /** Threads: one part of a move in a proof, such as a frame, or one comparison of two markings. */
  moveInProof: 6,
  /** Threads: one rule of the system that interleaves them, and one head of the system that runs them lazily. */
  interleaveRule: 100,
  expandLazyHead: 1000,
  /** Caveats: looking at one head with one atom. */
  inspectAtom: 5,
  /** Caveats: what the translation of a formula does between two polls. */
  translateFormula: 5000,
} as const;

export const TURNS = {
  /** The work of the shortest turn: a few milliseconds. */
  first: 10_000,
  /** A later turn adds this fraction to an attempt's work. */
  growth: 1 / 8,
  /** Once a team holds so many bytes, and then each time they have doubled, its largest attempt starts again. */
  firstAllowance: 2 ** 30,
  /** Helpers take over teams with up to this part of all shares. It is less than half, since they begin with cold code. */
  lentPart: 0.4,
  /** The milliseconds that a helper loses to its start and to cold code, besides reading the model. */
  helperStartMs: 200,
  /** post* first looks for a cycle after this much work. */
  firstCycleSearch: 250_000,
  /** Each later look comes after this many times the work before the last, and may add that fraction to it. */
  cycleSearchSpacing: 8,
  /** Squaring a loop is first tried after so many of its rounds, and then after this many times as many. */
  firstSquaring: 4,
  squaringSpacing: 16,
  /** A try may take this much work for each round so far. */
  squaringPerRound: 100,
  /** The prover's two methods first get this much work each, and then twice as much again and again. */
  firstProof: 50_000,
  /** The searches for caveats may take as much work as the verdict did, and at least this much. */
  leastForCaveats: 2_000_000,
} as const;

/**
 * Each attempt's part of the work, where 1 means that it suits the model well. A share is mostly a `floor`, which it
 * always has, plus a `lead`, which is a bet on a quick answer. Half of the lead is lost after the work of its
 * `patience`. A model's *size* is its number of rules, and its *predicates* are the most Booleans that one frame sees.
 */
export const SHARES = {
  /** Added to every size, for what any check costs. */
  leastSize: 1000,
  /** With fewer predicates than this, diagrams stay small. */
  manyPredicates: 32,
  /** With no more than this they are tiny: `forwards` takes linear time, and nothing is gained by hiding any. */
  fewPredicates: 4,
  /** It finds most paths at once, and the others long after diagrams have had their chance. */
  cubes: {
    lead: 8,
    patiencePerRule: 1.5,
    floor: 1 / 64,
    /** With fewer predicates than this, the floor shrinks with the third power of their number, and patience with the sixth. */
    fullWidth: 12,
    /** Added to the floor, so that it is never 0. */
    narrowFloor: 1 / 1024,
    /** What the share gains, step by step, until it has had this much work for each rule. */
    lateGain: 1 / 8,
    lateWorkPerRule: 80,
  },
  /** Hiding pays in a large model, of which a property concerns little. Below `fullSize` the lead shrinks. */
  refinement: { floor: 1 / 32, lead: 1.5, patiencePerRule: 100, fullSize: 4000 },
  /** Over Booleans alone; with few predicates its patience grows. Otherwise its share is 1, unless inlining or ranges suit better. */
  forwards: { floor: 1 / 20, lead: 1.2, patience: 4e6, besideInlining: 1 / 8, besideRanges: 1 / 8 },
  /** It has its lead only over Booleans alone. */
  backwards: { floor: 1 / 32, lead: 1 / 8, patience: 40_000 },
  bothEnds: 1 / 2,
  /**
   * `values`, `predicates` and `ranges` suit data that is too wide for diagrams. Their share is the floor plus the sixth
   * power of how near the widest integer comes to `fullWidth`. Except for `predicates`, so many bits of arrays
   * count as one of that.
   */
  wideData: { floor: 1 / 256, fullWidth: 16, arrayBitsPerBit: 16 },
  /** Its part of that share. Guesses that help are mostly found soon. */
  predicates: { floor: 1 / 3, lead: 2 / 3, patience: 6e6 },
  /** It suits a model with a global array, of which summaries would have to relate two copies. */
  inlining: { suited: 1, besideRanges: 1 / 8, otherwise: 1 / 32 },
  /** Variations on `forwards` that nothing speaks for. */
  breadthFirst: 1 / 64,
  sifting: 1 / 64,
  /**
   * A set's automaton is unfolded from the top and from the bottom in turns. The first `headStart` turns go to the top,
   * which keeps the saturated shape. Then the bottom, whose automaton is mostly the larger, gets one in each round.
   */
  sets: { headStart: 100, turnsInRound: 8 },
  threads: {
    /** These two go on until they have the answer. */
    counting: 1,
    lazyContexts: 1,
    /** So does a proof, where counting may never come to an end. */
    proof: 1,
    /** The leads of the others, which answer soon if at all. They fade with the square root of the work. */
    countingDeep: 0.1,
    interleaving: 0.15,
    floor: 0.01,
    patience: 5e6,
    /** For `--each` and `--dead-code`: listing all states, and looking for one more place after another. */
    listing: 1,
    oneByOne: 1,
  },
} as const;
