import {
  type ConfigurationSet,
  configurations,
  deadCode,
  LimitError,
  redundantChecks,
  type SetQuery,
  type Statistics,
} from '@moped/checker';
import {
  renderCheckpoints,
  renderDeadCode,
  renderDot,
  renderJsonCheckpoints,
  renderJsonDeadCode,
  renderJsonSet,
  renderSet,
} from '@moped/report';
import type { SurveyRequest } from '../arguments/request.js';
import { EXIT, failureOf, limitWhileWriting } from '../failure.js';
import type { Host } from '../io/host.js';
import { Session } from './session.js';

const MEMBERS_SHOWN = 5;

/** `--set`, `--redundant-checks` and `--dead-code` */
export function runSurvey(request: SurveyRequest, host: Host): number {
  const session = new Session(host, request.options, request.output.verbosity);
  try {
    session.showStatistics(survey(request, session));
    return EXIT.verdict;
  } catch (error) {
    session.showStatistics(failureOf(error).partial?.statistics);
    throw error;
  }
}

function survey({ model, query, options, output: { form } }: SurveyRequest, session: Session): Statistics {
  const { findings, pieces } = session.supervisor.runOnModel(model, (source, limits) => {
    if (query === 'redundant-checks') {
      const report = redundantChecks(source, { ...options, ...limits });
      return {
        findings: report,
        pieces: [form === 'json' ? renderJsonCheckpoints(report) : renderCheckpoints(report)],
      };
    }
    if (query === 'dead-code') {
      const report = deadCode(source, { ...options, ...limits });
      return { findings: report, pieces: [form === 'json' ? renderJsonDeadCode(report) : renderDeadCode(report)] };
    }
    const set = configurations(source, query, { ...options, ...limits });
    return { findings: set, pieces: render(set, query, form) };
  });
  session.showNotes(findings.notes);
  try {
    session.print(pieces);
  } catch (error) {
    const advice = 'ask about one target with -r, or give the model fewer variables';
    throw error instanceof LimitError ? limitWhileWriting(error, { statistics: findings.statistics }, advice) : error;
  }
  return findings.statistics;
}

/** Lazily, so that the limits hold while the members are found and the guards are put into words. */
function* render(set: ConfigurationSet, query: SetQuery, form: SurveyRequest['output']['form']): Iterable<string> {
  if (form === 'dot') return yield* renderDot(set.graph(), `${query.set} configurations`);
  const shortest = set.members(MEMBERS_SHOWN);
  yield* form === 'json' ? [renderJsonSet(set, query, shortest)] : renderSet(set, shortest);
}
