import type { Diagnostic, Query, Result, Trace } from '@moped/checker';
import { formatSteps } from '../counts.js';
import { isFault } from '../fault.js';
import { changedValues, type Visit, visits } from '../trace/visits.js';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';

/** GitHub rejects a result that has more. */
const MAX_FLOW_LOCATIONS = 10_000;

const PATH_HELP = 'The code flow is a path from an initial configuration. Follow it to its last step.';
const LASSO_HELP = 'The code flow is such a run: a stem, and from "the loop begins" a loop that repeats for ever.';

const RULES: Record<Query['kind'], { title: string; description: string; help: string }> = {
  reach: {
    title: 'The target is reachable',
    description: 'Some execution of the model leads from an initial configuration to the target.',
    help: PATH_HELP,
  },
  assertions: {
    title: 'An assertion can fail',
    description: 'Some execution of the program reaches an assert statement whose condition is false.',
    help: PATH_HELP,
  },
  deadlock: {
    title: 'The threads can deadlock',
    description: 'Some execution reaches a state in which a thread has not ended and none can move.',
    help: PATH_HELP,
  },
  ltl: {
    title: 'A run violates the LTL formula',
    description: 'The formula is to hold of every run of the model, but there is a run of which it is false.',
    help: LASSO_HELP,
  },
  automaton: {
    title: 'A run is accepted by the automaton',
    description: 'The never claim or HOA automaton describes forbidden runs, and the model has one of them.',
    help: LASSO_HELP,
  },
  ctl: {
    title: 'The CTL* formula does not hold',
    description: 'The formula is to hold in every initial configuration of the model, but it is false in one.',
    help: 'A code flow, if there is one, is a counterexample. Otherwise check the parts of the formula one by one.',
  },
};

export interface SarifOptions {
  readonly maxSteps: number;
  readonly toolVersion: string;
  /** Where the model is, as a URI reference. */
  readonly modelUri: string;
}

/** A SARIF 2.1.0 log with a result for each fault that was found. */
export function renderSarif(result: Result, options: SarifOptions): string {
  const { kind } = result.query;
  const { title, description, help } = RULES[kind];
  const rules = [
    { id: kind, shortDescription: message(title), fullDescription: message(description), help: message(help) },
  ];
  const run = {
    tool: { driver: { name: 'moped', version: options.toolVersion, rules } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: result.notes.map(notification) }],
    artifacts: [{ location: { uri: options.modelUri } }],
    columnKind: 'utf16CodeUnits',
    results: faultsOf(result).map((fault) => finding(fault, options)),
    properties: { verdict: result.verdict, boundsMet: result.boundsMet },
  };
  return `${JSON.stringify({ $schema: SCHEMA, version: '2.1.0', runs: [run] }, undefined, 2)}\n`;
}

function faultsOf(result: Result): Result[] {
  if (!result.assertions) return isFault(result) ? [result] : [];
  const failing = result.assertions.filter(({ status }) => status === 'can fail');
  return failing.map((assertion) => ({ ...result, failedAssertion: assertion, trace: assertion.trace }));
}

function finding({ query, trace, failedAssertion }: Result, options: SarifOptions) {
  const flow = trace && flowOf(trace, options);
  const last = flow?.locations.findLast(({ location }) => location.physicalLocation.region);
  const { title } = RULES[query.kind];
  const subject = failedAssertion?.text ?? subjectOf(query);
  const stated =
    failedAssertion && place(options.modelUri, failedAssertion.location.line, failedAssertion.location.column);
  const gap = flow?.omitted ? ` (${formatSteps(BigInt(flow.omitted))} left out of the middle of the code flow)` : '';
  return {
    ruleId: query.kind,
    level: 'error',
    message: message((subject ? `${title}: ${subject}` : title) + gap),
    locations: [{ physicalLocation: stated ?? last?.location.physicalLocation ?? place(options.modelUri, 1) }],
    codeFlows: flow && [{ threadFlows: [{ locations: flow.locations }] }],
  };
}

function subjectOf(query: Query): string | undefined {
  if (query.kind === 'reach') return query.target;
  if (query.kind === 'automaton') return query.name;
  return 'formula' in query ? query.formula : undefined;
}

/** Of a trace that is too long, the beginning and the end. The last step before the gap says what is missing. */
function flowOf(trace: Trace, { maxSteps, modelUri }: SarifOptions) {
  const { first, omitted, last } = endsOf(visits(trace.steps({ maxSteps })), MAX_FLOW_LOCATIONS / 2);
  const locations = [...first, ...last].map((visit, index) => {
    const { step, line, text } = visit;
    const remarks = remarksOn(visit);
    if (omitted > 0 && visit === first.at(-1)) {
      const hidesLoop = last[0].step.inLoop && !visit.next?.inLoop;
      remarks.push(`then ${formatSteps(BigInt(omitted))} left out${hidesLoop ? ', where the loop begins' : ''}`);
    }
    return {
      location: {
        physicalLocation: place(modelUri, line, step.top?.column),
        message: message(remarks.length > 0 ? `${text} (${remarks.join(', ')})` : text),
      },
      nestingLevel: (step.top?.depth ?? 1) - 1,
      executionOrder: index + 1 + (index < first.length ? 0 : omitted),
    };
  });
  return { locations, omitted };
}

function remarksOn({ step, next }: Visit): string[] {
  if (!next) return [];
  const remarks = changedValues(step, next).map(([name, value]) => `${name} = ${value}`);
  if (next.folded !== undefined) remarks.unshift(`${formatSteps(next.folded)} folded`);
  if (step.thread !== undefined) remarks.unshift(`thread ${step.thread}`);
  if (next.inLoop && !step.inLoop) remarks.unshift('the loop begins');
  return remarks;
}

/** Up to `length` items from each end, and how many lie between. Those are not kept. */
function endsOf<T>(items: Iterable<T>, length: number): { first: T[]; omitted: number; last: T[] } {
  const first: T[] = [];
  const ring: T[] = [];
  let later = 0;
  for (const item of items) {
    if (first.length < length) first.push(item);
    else ring[later++ % length] = item;
  }
  const oldest = later % length;
  return { first, omitted: later - ring.length, last: [...ring.slice(oldest), ...ring.slice(0, oldest)] };
}

function place(uri: string, startLine: number | undefined, startColumn?: number) {
  return { artifactLocation: { uri }, region: startLine ? { startLine, startColumn } : undefined };
}

function notification({ severity, message: text, location }: Diagnostic) {
  const where = location ? `${location.file}:${location.line}:${location.column}: ` : '';
  return { level: severity, message: message(where + text) };
}

/** In a SARIF message, single braces would mark a placeholder. */
function message(text: string) {
  return { text: text.replace(/[{}]/g, '$&$&') };
}
