import type { Diagnostic, PartialResult, Query, Result } from '@moped/checker';
import { placed } from '@moped/checker/json';
import { formatSteps } from '../../counts.js';
import { isFault } from '../../fault.js';
import { codeFlowOf } from './flows.js';
import {
  type Artifact,
  CAVEAT_RULE,
  caveatEntry,
  message,
  notification,
  place,
  placeIn,
  type Rule,
  renderLog,
} from './log.js';

const PATH_HELP = 'The code flow is a path from an initial configuration. Follow it to its last step.';
const LASSO_HELP = 'The code flow is such a run: a stem, and from "the loop begins" a loop that repeats for ever.';

const RULES: Record<Query['kind'], Rule> = {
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
  stuck: {
    title: 'A thread can get stuck',
    description:
      'Some execution reaches a state after which a thread never ends, fails an assertion or changes a global.',
    help: PATH_HELP,
  },
  deepest: {
    title: 'A stack can grow without bound',
    description: 'Some run makes ever more calls that do not return.',
    help: LASSO_HELP,
  },
  termination: {
    title: 'A run goes on for ever',
    description: 'Every run of the model is to end, but there is one that does not.',
    help: LASSO_HELP,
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
  /** The same for a file that a C program includes. */
  uriOf?(name: string): string;
  /** Caveats count as faults. */
  readonly strict?: boolean;
}

/** A SARIF log with a result for each fault that was found, and a notification for each caveat and note. */
export function renderSarif(result: Result, options: SarifOptions): string {
  const { query, caveats, notes, verdict, deepest, boundsMet } = result;
  const { name, files } = result.model;
  const uriOfIncluded = (file: string) => (files?.has(file) ? options.uriOf?.(file) : undefined);
  const model = { name, uri: options.modelUri, uriOfIncluded };
  const failing = options.strict ? caveats : [];
  const toolExecutionNotifications = [
    ...notes.map(notification),
    ...caveats.map((caveat) => caveatEntry(caveat, 'warning', model)),
  ];
  return renderLog(
    options.toolVersion,
    { [query.kind]: RULES[query.kind], ...(failing.length > 0 && { caveat: CAVEAT_RULE }) },
    {
      invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
      artifacts: [{ location: { uri: model.uri } }],
      results: [
        ...faultsOf(result).map((fault) => finding(fault, model, options)),
        ...failing.map((caveat) => ({ ruleId: 'caveat', ...caveatEntry(caveat, 'error', model) })),
      ],
      properties: { verdict, deepest, boundsMet, caveats: caveats.map(placed) },
    },
  );
}

/** For a run that has reached a limit. An assertion that is undecided is a result of the kind `open`. */
export function renderSarifAtLimit(
  diagnostics: readonly Diagnostic[],
  partial: PartialResult,
  options: Omit<SarifOptions, 'maxSteps'>,
): string {
  const { assertions, outside, ...facts } = partial;
  const uriOf = (file: string) => (file !== '<stdin>' && options.uriOf?.(file)) || options.modelUri;
  const results = (assertions ?? []).map(({ status, text, location }) => ({
    ruleId: 'assertions',
    ...(status === 'can fail' ? { level: 'error' } : { kind: 'open', level: 'none' }),
    message: message(`${status === 'can fail' ? RULES.assertions.title : 'An assertion is undecided'}: ${text}`),
    locations: [{ physicalLocation: place(uriOf(location.file), location.line, location.column) }],
  }));
  return renderLog(options.toolVersion, assertions ? { assertions: RULES.assertions } : {}, {
    invocations: [{ executionSuccessful: false, toolExecutionNotifications: diagnostics.map(notification) }],
    artifacts: [{ location: { uri: options.modelUri } }],
    results,
    properties: {
      failure: 'limit',
      ...facts,
      outside: outside && placed(outside),
      assertions: assertions?.map(placed),
    },
  });
}

function faultsOf(result: Result): Result[] {
  if (!result.assertions) return isFault(result) ? [result] : [];
  const failing = result.assertions.filter(({ status }) => status === 'can fail');
  return failing.map((assertion) => ({ ...result, failedAssertion: assertion, trace: assertion.trace }));
}

function finding({ query, trace, failedAssertion }: Result, model: Artifact, options: SarifOptions) {
  const flow = trace && codeFlowOf(trace, options.maxSteps, model);
  const { title } = RULES[query.kind];
  const subject = failedAssertion?.text ?? subjectOf(query);
  const stated = failedAssertion && placeIn(model, failedAssertion.location).physicalLocation;
  const gap = flow?.omitted ? ` (${formatSteps(BigInt(flow.omitted))} left out of the middle of the code flow)` : '';
  return {
    ruleId: query.kind,
    level: 'error',
    message: message((subject ? `${title}: ${subject}` : title) + gap),
    locations: [{ physicalLocation: stated ?? flow?.end ?? place(options.modelUri, 1) }],
    codeFlows: flow && [{ threadFlows: flow.threadFlows }],
  };
}

function subjectOf(query: Query): string | undefined {
  if (query.kind === 'reach') return query.target;
  if (query.kind === 'automaton') return query.name;
  return 'formula' in query ? query.formula : undefined;
}
