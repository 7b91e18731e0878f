import {
  check,
  configurations,
  type Diagnostic,
  deadCode,
  InputError,
  type Limits,
  redundantChecks,
} from '@moped/checker';
import type { CheckRequest, SurveyRequest } from '@moped/cli/arguments';
import {
  formatSteps,
  renderAutomatonText,
  renderCheckpoints,
  renderDeadCode,
  renderDiagnostic,
  renderSet,
  renderStatus,
  renderTraceHtml,
  renderVerdict,
} from '@moped/report';
import { optionsOf, queryOf, sourceOf, type Task } from './task.js';

export interface Answer {
  /** Markup in which the user's text is escaped: the verdict as a sentence, and the trace viewer's page. */
  readonly verdict?: { readonly heading: string; readonly page: string };
  /** What else the command prints. */
  readonly text: string;
}

const MEMBERS_SHOWN = 5;
const MAX_STEPS = 100_000;

export function answerTo(task: Task, limits: Limits): Answer {
  const { request } = task;
  const writesFile =
    request.kind === 'check' && (request.output.html ?? request.output.sarif ?? request.output.certificate);
  if (writesFile || request.output.form !== 'text')
    throw new InputError('the playground writes no files or other formats; run the command for those');
  return request.kind === 'check' ? verdictOf({ ...task, request }, limits) : surveyOf({ ...task, request }, limits);
}

function verdictOf(task: Task<CheckRequest>, limits: Limits): Answer {
  const result = check(sourceOf(task), queryOf(task), optionsOf(task, limits));
  const { trace, graph, assertions = [] } = result;
  const facts = trace ? [`${trace.kind} of ${formatSteps(trace.length)}`] : [];
  const weight = trace?.unbounded ?? trace?.weight;
  if (weight !== undefined) facts.push(`${trace?.kind === 'lasso' ? 'stem of ' : ''}weight ${weight}`);
  const page = [...renderTraceHtml(result, { maxSteps: task.request.output.maxSteps ?? MAX_STEPS })].join('');
  return {
    verdict: { heading: renderVerdict(result, facts), page },
    text: [
      ...assertions.map((each) => renderStatus(each, false, result.boundsMet !== undefined)),
      ...(graph ? renderAutomatonText(graph) : []),
    ].join(''),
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
