// The numbers that decide who gets a turn. None of them can change a verdict.
// Work is counted in steps. A second has about ten million.

/** The work that is charged for each thing that is done. A mere look-up counts 1, and has no row. */
export const PRICES = {
  /**
   * Outside the prover: one step of the BDD kernel, and each new node of its table, which is slow to reach in memory.
   */
  stepDiagrams: 1 / 2,
  growDiagrams: 3,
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
  /**
   * Each share grows by the square root of the attempt's work over this. So the longer a run, the more even the shares.
   * Beside one attempt that suits, an attempt without a share has 1% of twenty seconds, and a fifth of an hour.
   */
  evenAfter: 2e10,
  /** Once a team holds so many bytes, and then each time they have doubled, its largest attempt starts again. */
  firstAllowance: 2 ** 30,
  /**
   * Helpers take over teams with up to this part of all shares. It is less than half, since they begin with cold code.
   */
  lentPart: 0.4,
  /** While a helper catches up, the other teams get at most this many times as far as their shares would let them. */
  mostAhead: 1.5,
  /** The milliseconds that a helper loses to its start and to cold code, besides reading the model. */
  helperStartMs: 200,
  /** post* first looks for a cycle after so many steps of the BDD kernel. */
  firstCycleSearch: 250_000,
  /** Each later look comes after this many times the steps before the last, and may add about that fraction to them. */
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
 * Each attempt's part of the work, where 1 means that it suits the model, and 0 that nothing speaks for it. These are
 * only bets on a quick answer: `TURNS.evenAfter` gives every attempt its turn in the end. A bet that has a `patience`
 * is halved when that is used up, and then dwindles. A model's *size* is its number of rules.
 */
export const SHARES = {
  /** Added to every size, for what any check costs. */
  leastSize: 1000,
  /** Over so few Booleans diagrams are tiny: `forwards` takes linear time, and neither analyses nor hiding pay. */
  fewBits: 4,
  /** The share of `forwards` there, and of `cubes` for its first turn. */
  linear: 16,
  /** Most paths take it a few steps for each rule, and the others about as much as to analyse the rules. */
  cubesAtOnce: { share: 8, patiencePerRule: 3.5 },
  cubesLater: { share: 1 / 6, patiencePerRule: 200 },
  /** Hiding pays in a large model, of which a property concerns little. Its patience is that of about four rounds. */
  refinement: { share: 2, patiencePerRule: 120, fullSize: 10_000 },
  /**
   * Over Booleans, its patience is in BDD nodes for each transition that it has found, and for some more at the start.
   * If its diagrams blow up, it wins its share back in the course of `recoveryPerRule`.
   */
  forwards: { nodesPerTransition: 200, firstTransitions: 500, recoveryPerRule: 2000 },
  /** Of an attempt that does the same as another, which suits better. */
  secondBest: 1 / 8,
  /** The least for `backwards` and `refinement`, which find some models easy that defeat `forwards`. */
  longShot: 1 / 32,
  /** A few Boolean models are much easier from the target, and then mostly at once. */
  backwards: { share: 1 / 8, patience: 70_000 },
  bothEnds: 1 / 2,
  /**
   * `values`, `predicates` and `ranges` suit data that is too wide for diagrams. Their share is the sixth power of how
   * near the widest integer comes to `fullWidth`. Except for `predicates`, so many bits of arrays count as one of that.
   */
  wideData: { fullWidth: 16, arrayBitsPerBit: 16 },
  /**
   * A step of the prover takes about three times as long as others, so with `floor` it gets as much time. It has more
   * in a small program, where it mostly answers at once. Its patience is in rules.
   */
  predicates: { floor: 1 / 3, patience: 300 },
  /**
   * A set's automaton is unfolded from the top and from the bottom in turns. The first `headStart` turns go to the top,
   * which keeps the saturated shape. Then the bottom, whose automaton is mostly the larger, gets one in each round.
   */
  sets: { headStart: 100, turnsInRound: 8 },
  /** For `--deepest`: listing the depths up to a limit, and looking for a run in which the stack grows for ever. */
  deepest: { depths: 1, growth: 1 },
  threads: {
    /** These two go on until they have the answer. */
    counting: 1,
    lazyContexts: 1,
    /** So does a proof, where counting may never come to an end. */
    proof: 1,
    /** The leads of the others, which answer soon if at all. They fade with the square root of the work. */
    countingDeep: 0.1,
    interleaving: 0.15,
    patience: 5e6,
    /** For `--each` and `--dead-code`: listing all states, and looking for one more place after another. */
    listing: 1,
    oneByOne: 1,
  },
} as const;
