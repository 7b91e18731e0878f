import {
  check,
  configurations,
  type Diagnostic,
  deadCode,
  InputError,
  type Limits,
  OutsideFragmentError,
  type Result,
  redundantChecks,
} from '@moped/checker';
import type { CheckRequest, SurveyRequest } from '@moped/cli/portable';
import {
  describeMismatch,
  renderAutomatonText,
  renderCheckpoints,
  renderDeadCode,
  renderDiagnostic,
  renderNotes,
  renderSet,
  renderStatus,
  renderVerdict,
  renderWithoutTrace,
  type ViewerData,
  verdictOf,
  viewerContentsOf,
} from '@moped/report';
import { optionsOf, queryOf, sourceOf, type Task } from './task.js';

/** `heading` and `details` are markup in which the user's text is escaped. */
export interface Answer {
  /** The verdict as a sentence, with its caveats. */
  readonly heading?: string;
  /** What else the command prints. */
  readonly text?: string;
  /** The notes and, without a trace, the statistics. */
  readonly details?: string;
  readonly trace?: ViewerData;
}

const MEMBERS_SHOWN = 5;
const MAX_STEPS = 100_000;

export function answerTo(task: Task, limits: Limits): Answer {
  const { request } = task;
  const { html, sarif, certificate, harness } = request.kind === 'check' ? request.output : {};
  if ((html ?? sarif ?? certificate ?? harness) !== undefined || request.output.form !== 'text')
    throw new InputError('the playground writes no files or other formats; run the command for those');
  try {
    return request.kind === 'check' ? checked({ ...task, request }, limits) : surveyOf({ ...task, request }, limits);
  } catch (error) {
    if (!(error instanceof OutsideFragmentError)) throw error;
    const { data, notes } = viewerContentsOf({ model: error.model }, error.trace, MAX_STEPS);
    return { heading: NO_VERDICT, details: renderNotes([...error.diagnostics, ...notes]), trace: data };
  }
}

const NO_VERDICT = `<header class="verdict"><span class="badge notice">UNKNOWN</span>
<h1>A run gets to something that cannot be checked</h1></header>`;

function checked(task: Task<CheckRequest>, limits: Limits): Answer {
  const { expect, output } = task.request;
  const found = check(sourceOf(task), queryOf(task), optionsOf(task, limits));
  const message = describeMismatch(expect, verdictOf(found));
  const isExpected = expect === undefined || expect === verdictOf(found);
  const result: Result = isExpected ? found : { ...found, notes: [{ severity: 'warning', message }, ...found.notes] };
  const { trace, graph, assertions = [], abstractProgram = '' } = result;
  const text = [
    ...assertions.map((each) => renderStatus(each, false, result.boundsMet !== undefined)),
    ...(graph ? renderAutomatonText(graph) : []),
    abstractProgram,
  ].join('');
  if (!trace) return { heading: renderVerdict(result, []), text, details: renderWithoutTrace(result) };
  const { data, facts, notes } = viewerContentsOf(result, trace, output.maxSteps ?? MAX_STEPS);
  return {
    heading: renderVerdict(result, facts),
    text,
    details: renderNotes([...notes, ...result.notes]),
    trace: data,
  };
}

function surveyOf(task: Task<SurveyRequest>, limits: Limits): Answer {
  const { query } = task.request;
  const [source, options] = [sourceOf(task), optionsOf(task, limits)];
  if (query === 'dead-code') return printed(deadCode(source, options), renderDeadCode);
  if (query === 'redundant-checks') return printed(redundantChecks(source, options), renderCheckpoints);
  return printed(configurations(source, query, options), (set) =>
    [...renderSet(set, set.members(MEMBERS_SHOWN))].join(''),
  );
}

function printed<Findings extends { notes: readonly Diagnostic[] }>(
  findings: Findings,
  render: (findings: Findings) => string,
): Answer {
  return { text: findings.notes.map((note) => renderDiagnostic(note)).join('') + render(findings) };
}
