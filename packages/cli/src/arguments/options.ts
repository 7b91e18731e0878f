import type { ModelSource, Options } from '@moped/checker';
import type { Verdict } from '@moped/report';
import { Option } from 'commander';
import type { OptionGroups } from './parser.js';
import {
  addDefine,
  parseCount,
  parseExpectation,
  parseJobs,
  parseMaxSteps,
  parseMegabytes,
  parseSeconds,
  parseVerdict,
  parseWork,
} from './values.js';

const SETS = ['reachable', 'predecessors', 'violating', 'reachable-violating'] as const;
const TRACE_FORMATS = ['source', 'pushdown', 'newton', 'xml'] as const;
export type TraceFormat = (typeof TRACE_FORMATS)[number];

/** The flags that go to the library as they are. */
export const LIBRARY_FLAGS = [
  'from',
  'threads',
  'contexts',
  'fair',
  'stronglyFair',
  'symmetry',
  'partialOrder',
  'finiteRuns',
  'ltlPrecedence',
  'allowAbsentAtoms',
  'strict',
  'attempts',
  'method',
  'exhaustive',
  'worklist',
  'mapping',
  'order',
  'reorder',
  'modRef',
  'liveRanges',
  'abstraction',
  'inlining',
  'cycles',
  'pruneIrreversible',
  'checks',
  'maxWork',
] as const;

/** What Commander makes of the options below. */
export interface Flags
  extends Pick<Options, (typeof LIBRARY_FLAGS)[number] | 'dataModel' | 'entry' | 'wrap'>,
    LimitFlags {
  readonly set?: (typeof SETS)[number];
  readonly redundantChecks?: true;
  readonly deadCode?: true;
  readonly each?: true;
  readonly reach?: true;
  readonly assertions?: true;
  readonly deadlock?: true;
  readonly stuck?: true;
  readonly idle?: string;
  readonly deepest?: true;
  readonly termination?: true;
  readonly printAbstraction?: true;
  readonly claim?: true;
  readonly ctl?: true;
  readonly expect?: Verdict;
  readonly language?: ModelSource['language'];
  readonly initial?: string;
  readonly final?: string;
  readonly define?: Record<string, string>;
  readonly includePath?: string[];
  readonly harness?: string;
  readonly trace?: boolean;
  readonly traceFormat?: TraceFormat;
  readonly shortest?: true;
  readonly longest?: true;
  readonly maxSteps?: number;
  readonly json?: true;
  readonly dot?: Options['graph'];
  readonly printAutomaton?: true;
  readonly html?: string;
  readonly sarif?: string;
  readonly certificate?: string;
  readonly verbosity?: number;
  readonly jobs?: number;
}

export interface LimitFlags {
  readonly timeout?: number;
  readonly memory?: number;
}

export const limitsOf = ({ timeout, memory }: LimitFlags) => ({ timeoutSeconds: timeout, memoryMegabytes: memory });

/** How the model is to be read. A macro whose text is a whole number is a constant in any language. */
export function readingOf({ define, includePath: includePaths, dataModel, entry, wrap }: Partial<Flags>) {
  const numbers = Object.entries(define ?? {}).filter(
    ([name, text]) => /^[\w.]+$/.test(name) && /^([+-]?\d+|0[xX][\da-fA-F]+)$/.test(text),
  );
  const defines = define && Object.fromEntries(numbers.map(([name, text]) => [name, BigInt(text)]));
  return { defines, macros: define, includePaths, dataModel, entry, wrap };
}

export const option = (flags: string, description: string) => new Option(flags, description);

/** A switch and its opposite; with neither, the library decides. */
const either = (name: string, on: string, off: string) => [option(`--${name}`, on), option(`--no-${name}`, off)];

/** The questions that need nothing but their flag. */
export const PLAIN_QUESTIONS = ['deadlock', 'stuck', 'termination', 'deepest'] as const;

const question = (name: (typeof PLAIN_QUESTIONS)[number], description: string) =>
  option(`--${name}`, description).conflicts([
    'reach',
    'assertions',
    'claim',
    'ctl',
    ...PLAIN_QUESTIONS.slice(0, PLAIN_QUESTIONS.indexOf(name)),
  ]);

export const limitOptions = () => [
  option('--timeout <time>', 'give up after this many seconds (or 10m, 2h)').argParser(parseSeconds),
  option('--memory <size>', "give up above this many MB (or 4G); default: 80% of the machine's").argParser(
    parseMegabytes,
  ),
];

export const maxWorkOption = (description: string) => option('--max-work <steps>', description).argParser(parseWork);

export const precedenceOption = () =>
  option('--ltl-precedence <rules>', 'whose way of reading formulas to follow').choices(['textbook', 'moped', 'spot']);

export const expectOption = () =>
  option('--expect <yes|no>', 'exit with 1 on the other verdict').argParser(parseVerdict);

export const verbosityOption = () =>
  option('--verbosity <level>', '-s0 no caveats, notes or progress, -s1 or -s the default, -s2 statistics').argParser(
    parseCount,
  );

export function checkOptions(): OptionGroups {
  return {
    'The question (by default, whether every run satisfies an LTL formula)': questionOptions(),
    'The model': [
      option('--language <name>', '-b for bp; by default from the extension or the text').choices([
        'bp',
        'pds',
        'pdaaal',
        'c',
      ]),
      option('-D, --define <name=n>', 'set a constant of the model, as in -DN=3; in C, any macro').argParser(addDefine),
      option('--initial <file>', 'the automaton of the initial configurations, for PDAAAL\'s {"pda": …}'),
      option('--final <file>', 'the same for the target'),
    ],
    C: [
      option('-I, --include-path <folder>', 'where #include looks').argParser((folder, earlier: string[] = []) => [
        ...earlier,
        folder,
      ]),
      option('--data-model <name>', 'the sizes of long and of pointers; by default LP64').choices(['LP64', 'ILP32']),
      option('--entry <function>', 'start there, with any integer arguments'),
      option('--wrap', 'signed overflow wraps, as with -fwrapv'),
    ],
    Threads: [
      question('deadlock', 'can all threads that have not ended be held up?'),
      question('stuck', 'can a thread get where it never again ends, fails or changes a global?'),
      option('--idle <target>', 'with --deadlock or --stuck: where a thread may rest').argParser(
        (target, earlier?: string) => (earlier === undefined ? target : `(${earlier}) || (${target})`),
      ),
      option('--fair', 'only runs count that are weakly fair to every thread'),
      option('--strongly-fair', 'and a thread that can move again and again does so'),
      option('--threads <n>', 'at most so many threads are ever created').argParser(parseCount),
      option('--contexts <k>', 'a run has at most so many stretches of one thread').argParser(parseCount),
      ...either('symmetry', 'count interchangeable threads (default)', 'name each'),
      ...either('partial-order', 'do not interleave private steps (default)', 'interleave all'),
    ],
    Traces: traceOptions(),
    'Other output': outputOptions(),
    'Methods (none changes the verdict)': methodOptions(),
    Limits: [
      ...limitOptions(),
      maxWorkOption('give up after so many steps of counted work, such as 40M'),
      option('--jobs <n>', 'how many cores a long check uses; default: all').argParser(parseJobs),
    ],
    General: [],
  };
}

const FOR_VERDICTS = [
  ...PLAIN_QUESTIONS,
  'printAbstraction',
  'assertions',
  'claim',
  'ctl',
  'expect',
  'strict',
  'trace',
  'traceFormat',
  'shortest',
  'longest',
  'html',
  'sarif',
  'certificate',
  'harness',
];

function questionOptions(): Option[] {
  return [
    option('-r, --reach', 'is the target <query> reachable? It defaults to SLIC_ERROR'),
    option('--assertions', 'can an assert fail?'),
    option('--each', 'with --assertions: say of each whether it holds, can fail or is never reached').conflicts([
      'certificate',
      'dot',
      'printAutomaton',
    ]),
    question('termination', 'does every run end?'),
    question('deepest', "print the most frames that a stack can have, or 'unbounded'"),
    option(
      '--checks <kinds>',
      'with --assertions: only these, of assert, overflow, index, division, shift, pointer',
    ).argParser((kinds) => kinds.split(',').map((kind) => kind.trim())),
    option('-f, --claim', 'also -F: <query> names a never claim or HOA file for the negated formula').conflicts([
      'reach',
      'assertions',
    ]),
    option('--ctl', '<query> is a CTL* formula').conflicts(['reach', 'assertions', 'claim']),
    option('--set <name>', 'print a set of configurations; <query> is its target or formula')
      .choices(SETS)
      .conflicts(FOR_VERDICTS),
    option('--redundant-checks', "list the model's stack(…) conditions that always give the same").conflicts([
      ...FOR_VERDICTS,
      'set',
      'dot',
    ]),
    option('--dead-code', 'list the statements that no run reaches, and the conditions that go one way').conflicts([
      ...FOR_VERDICTS,
      'reach',
      'set',
      'redundantChecks',
      'dot',
      'printAutomaton',
    ]),
    option('--from <proposition>', 'start from these configurations instead of the initial ones'),
    option('--finite-runs <treatment>', 'ignore a run that ends, or repeat its last configuration').choices([
      'ignore',
      'stutter',
    ]),
    precedenceOption(),
    option('--allow-absent-atoms', 'a name that labels nothing is false, not an error'),
    option('--expect <yes|no>', 'exit with 1 if the answer is another; a depth may be expected too').argParser(
      parseExpectation,
    ),
    option('--strict', 'look for caveats to the end, and exit with 1 if there is one'),
  ];
}

function traceOptions(): Option[] {
  return [
    option('-t, --trace', 'print the run that reaches the target; a counterexample needs no -t'),
    option('--no-trace', 'leave it out'),
    option('--trace-format <format>', '-tP pushdown, -tN newton, -tX xml').choices(TRACE_FORMATS),
    option('--shortest', 'print a trace of the fewest steps or the least weight; also -q1 with -t'),
    option('--longest', 'print the heaviest path to the target; only without variables').conflicts('shortest'),
    option('--max-steps <n|all>', 'fold completed calls in a trace longer than this').argParser(parseMaxSteps),
    option('--html <file>', 'write a page on which to step through the trace'),
    option('--harness <file>', 'write a C file with which the compiled program takes the trace').conflicts([
      'each',
      'from',
    ]),
  ];
}

function outputOptions(): Option[] {
  return [
    option('--json', 'print the result, or the errors, as one JSON object').conflicts([
      'dot',
      'printAutomaton',
      'traceFormat',
    ]),
    option('--sarif <file>', 'write the result as SARIF 2.1.0'),
    option('--certificate <file>', 'write an SMT-LIB proof that the target is unreachable'),
    option('--dot <graph>', 'print a graph for Graphviz; <query> is optional')
      .choices(['automaton', 'heads', 'flow'])
      .conflicts(['printAutomaton', 'trace', 'traceFormat']),
    option('--print-automaton', '-r1, -r2, -r3: print the saturated automaton'),
    option('--print-abstraction', 'print the last predicate abstraction, as a Boolean Program').conflicts([
      'json',
      'dot',
      'printAutomaton',
      'trace',
      'traceFormat',
      'shortest',
      'longest',
      'each',
    ]),
    verbosityOption(),
  ];
}

function methodOptions(): Option[] {
  return [
    option('--attempts <names>', 'only these take turns, as -s2 names them, with commas').argParser((names) =>
      names.split(','),
    ),
    option('--method <name>', '-pF, -p2 forwards; -pB, -p0 backwards').choices(['post', 'pre']),
    ...either('exhaustive', '-pE, -p1: saturate fully', '-pD: stop once the answer is known (default)'),
    option('--worklist <kind>', '-q0 stack, -q1 queue').choices(['priority', 'stack', 'queue']),
    option('--cycles <algorithm>', '-cO or -c0, -cE, -cX, -cC; the last two only without variables').choices([
      'owcty',
      'emerson-lei',
      'xie-beerel',
      'closure',
      'scc',
      'nested-dfs',
    ]),
    ...either('prune-irreversible', '-cT: first drop trivially irreversible transitions (default)', '-cN'),
    option('--order <name>', '-m0, -m1, -m2: order of the BDD variables').choices([
      'interleaved',
      'blockwise',
      'dependency',
    ]),
    option('--mapping <name>', '-v0, -v1, -v2: which locals share BDD variables').choices([
      'avaricious',
      'generous',
      'by-name',
    ]),
    option('--reorder <when>', '-aa initially, -a always: sift the BDD variables').choices([
      'never',
      'initially',
      'always',
    ]),
    ...either('mod-ref', '-o1, -o3, -o: summaries carry only the globals touched (default)', '-o0, -o2'),
    ...either('live-ranges', '-o2, -o3, -o: forget dead variables (default)', '-o0, -o1'),
    ...either('abstraction', 'first try with most variables hidden', 'never do so'),
    ...either('inlining', 'expand calls near the bottom of the stack', 'summarise every call'),
    option('--encoding <n>', '-e0, -e1: accepted for old scripts, without effect').choices(['0', '1']),
  ];
}
