import {
  type Diagnostic,
  type Diagnostics,
  diagnostic,
  type Established,
  isOneThread,
  LimitError,
  type Model,
  type PartialResult,
  type Profile,
  type Statistics,
  type Variable,
} from '@moped/system';
import type { Options } from '../api/request.js';
import type { Budget } from './budget.js';

const VARIABLES_NAMED = 3;
const MOST_ADVICE = 2;
/** An integer with more bits is worth narrowing. */
const NARROW = 4;

/** What there is to know of a run once its model has been read. */
interface RunSoFar {
  readonly model: Model;
  readonly diagnostics: Diagnostics;
  readonly established: Established;
  readonly assertionsSoFar: (() => PartialResult['assertions']) | undefined;
  /** Can its question be put with a bound on contexts? */
  readonly takesContexts: boolean;
  statistics(): Statistics;
}

/** The error of a run that has reached a limit, with what it had found out. */
export function withPartialResult(
  limit: LimitError,
  budget: Budget,
  options: Options<unknown>,
  run: RunSoFar | undefined,
): LimitError {
  const profile = budget.meter.finalProfile();
  const variables = run ? costliestVariables(profile, run.model) : [];
  const assertions = run?.assertionsSoFar?.();
  const established: Established = {
    ...run?.established,
    ...(assertions?.some(({ status }) => status === 'can fail') && { verdict: 'YES' }),
  };
  // A limit on size says by itself what is too large.
  const isOfSize = limit.diagnostics.some(({ location, hint }) => location ?? hint);
  const isOverWork = budget.meter.totalWork > (options.maxWork ?? Number.POSITIVE_INFINITY);
  const partial: PartialResult = {
    established,
    ...(assertions && { assertions }),
    costliest: { ...(run && costliestPlace(profile, run.model)), variables: variables.map(nameOf) },
    advice:
      isOfSize || options.signal?.aborted
        ? []
        : adviceFor(options, established, run?.model, variables, {
            isOverWork,
            takesContexts: run?.takesContexts ?? true,
          }).slice(0, MOST_ADVICE),
    ...(run && { statistics: run.statistics() }),
  };
  const warnings = run?.diagnostics.items.filter(({ severity }) => severity === 'warning') ?? [];
  return new LimitError([...limit.diagnostics, ...warnings, ...inWords(partial)], partial);
}

const nameOf = ({ name, array }: Variable) => array ?? name;

function ranked<Key>(amounts: Iterable<readonly [Key, number]>): [Key, number][] {
  const sums = new Map<Key, number>();
  for (const [key, amount] of amounts) sums.set(key, (sums.get(key) ?? 0) + amount);
  return [...sums].sort(([, a], [, b]) => b - a);
}

function costliestPlace({ bySymbol }: Profile, model: Model): Pick<PartialResult['costliest'], 'procedure' | 'symbol'> {
  const own = [...bySymbol].filter(([symbol]) => symbol < model.system.symbolCount);
  const described = own.map(([symbol, samples]) => [model.describeSymbol(symbol), samples] as const);
  const [first] = ranked(described.map(([{ procedure, name }, samples]) => [procedure ?? name, samples]));
  return first ? { [model.isProgram ? 'procedure' : 'symbol']: first[0] } : {};
}

function declaredIn({ system }: Model): Set<Variable> {
  return new Set(
    [system.globals, ...system.scopes].flat().filter(({ hidden, isTemporary }) => !hidden && !isTemporary),
  );
}

function widestVariables(model: Model): Variable[] {
  const byName = new Map(Array.from(declaredIn(model), (variable) => [nameOf(variable), variable]));
  return [...byName.values()].sort((a, b) => b.bits - a.bits).slice(0, VARIABLES_NAMED);
}

/** An array counts as one, and so do the locals of one name. Those that cost little beside the first are left out. */
function costliestVariables({ byVariable }: Profile, model: Model): Variable[] {
  const declared = declaredIn(model);
  const own = [...byVariable].filter(([variable]) => declared.has(variable));
  const byName = new Map(own.map(([variable]) => [nameOf(variable), variable]));
  return ranked(own.map(([variable, work]) => [nameOf(variable), work]))
    .filter(([, work], at, [[, most]]) => at < VARIABLES_NAMED && work >= most / 10)
    .map(([name]) => byName.get(name) as Variable);
}

/** What is most likely to help comes first. */
function adviceFor(
  options: Options<unknown>,
  { verdict, threads }: Established,
  model: Model | undefined,
  variables: readonly Variable[],
  { isOverWork, takesContexts }: { isOverWork: boolean; takesContexts: boolean },
): string[] {
  // Where no search has got far enough to tell, the widest variables are the likely cause.
  const suspects = variables.length > 0 || !model ? variables : widestVariables(model);
  const wide = suspects.filter(({ bits }) => bits > NARROW);
  const arrays = suspects.filter(({ array }) => array !== undefined);
  const bounds = [options.threads, options.contexts].filter((bound) => bound !== undefined);
  const hasThreads = model?.threads && !isOneThread(model.threads);
  const raisesThreads = threads !== undefined && bounds.length === 0;
  const askBounded = `ask a bounded question, with --threads N${takesContexts ? ' or --contexts K' : ''}`;
  const isWeighed = Boolean(options.shortest || options.longest);
  const conditions: [boolean | undefined, string][] = [
    [verdict && options.each, 'leave out --each, which then stops at the first assertion that fails'],
    [verdict && options.strict && !options.each, 'leave out --strict, which looks for caveats to the end'],
    [verdict && !options.strict && !options.each && options.trace !== false, 'ask for no trace'],
    [isWeighed, 'take any trace, not the shortest or the longest'],
    [
      options.attempts !== undefined || options.method !== undefined,
      'leave out --attempts and --method, so that all methods take turns',
    ],
    [raisesThreads, askBounded],
    [wide.length > 0, `give ${quoted(wide.map(nameOf))} fewer bits`],
    [hasThreads && bounds.length === 0 && !raisesThreads, askBounded],
    [hasThreads && bounds.some((bound) => bound > 2), 'lower --threads or --contexts'],
    [arrays.length > 0, `give ${quoted(arrays.map(nameOf))} fewer elements`],
    [true, `allow more, with ${isOverWork ? '--max-work' : '--timeout or --memory'}`],
    [!model, 'if the model has large arrays or quantifiers, shrink them: they are written out as it is read'],
  ];
  return conditions.flatMap(([applies, advice]) => (applies ? advice : []));
}

function quoted(names: readonly string[]): string {
  const all = names.map((name) => `'${name}'`);
  return all.length > 1 ? `${all.slice(0, -1).join(', ')} and ${all.at(-1)}` : all[0];
}

/** Empty if no bound has been cleared. */
function describeCleared({ threads, contexts, frames }: Established): string {
  const bounds = Object.entries({ threads, contexts, 'frames on a stack': frames }).filter(([, most]) => most);
  return bounds.length > 0
    ? `no fault with up to ${bounds.map(([what, most]) => `${most} ${what}`).join(', nor with up to ')}`
    : '';
}

function inWords({ established, assertions = [], costliest, advice }: PartialResult): Diagnostic[] {
  const note = (message: string, hint?: string) => diagnostic('note', message, undefined, hint);
  const notes: Diagnostic[] = [];
  const cleared = describeCleared(established);
  const failing = assertions.filter(({ status }) => status === 'can fail');
  if (failing.length > 0)
    notes.push(
      diagnostic(
        'note',
        `${failing.length > 1 ? `${failing.length} assertions can fail, this one among them` : 'this assertion can fail'}; any other is undecided`,
        failing[0].location,
      ),
    );
  else if (established.deepest)
    notes.push(note(`a stack can have ${established.verdict ? 'at most' : 'at least'} ${established.deepest} frames`));
  else if (established.verdict) notes.push(note(`the verdict was known by then, and is ${established.verdict}`));
  else if (cleared) notes.push(note(cleared, 'that proves nothing beyond'));
  const { procedure, symbol, variables } = costliest;
  const culprits = [
    ...(procedure === undefined ? [] : [`the procedure '${procedure}'`]),
    ...(symbol === undefined ? [] : [`the stack symbol '${symbol}'`]),
    ...(variables.length > 0 ? [`the ${variables.length > 1 ? 'variables' : 'variable'} ${quoted(variables)}`] : []),
  ];
  if (culprits.length > 0) notes.push(note(`most of the work went into ${culprits.join(', and ')}`));
  if (advice.length > 0) notes.push(note(`things to try: ${advice.join('; or ')}`));
  return notes;
}
