import {
  CAVEAT_RULE,
  caveatEntry,
  message,
  notification,
  place,
  placeIn,
  type Rule,
  renderLog,
} from '../formats/sarif/log.js';
import { type CaseResult, headlineOf, isUnexpected, nameOf, type SuiteReport } from './report.js';

const RULES: Record<string, Rule> = {
  failed: {
    title: 'A case fails',
    description: 'The verdict is not the expected one, or a strict suite does not accept how it came about.',
    help: 'Run the case by itself, with -t, to see why.',
  },
  'no-verdict': {
    title: 'A case has no verdict',
    description: 'Its input is wrong, it has reached a limit, or the checker has crashed.',
    help: 'Run the case by itself to see the whole message.',
  },
  caveat: CAVEAT_RULE,
};

export interface SuiteSarifOptions {
  readonly toolVersion: string;
  uriOf(path: string): string;
}

/** A SARIF log with a result for each case that did not pass, and for each caveat. Warnings are notifications. */
export function renderSuiteSarif({ cases }: SuiteReport, options: SuiteSarifOptions): string {
  return renderLog(options.toolVersion, RULES, {
    invocations: [
      {
        executionSuccessful: cases.every(({ status }) => status !== 'unfinished'),
        toolExecutionNotifications: cases.flatMap(remarksOn),
      },
    ],
    results: cases.flatMap((result) => resultsOf(result, options)),
  });
}

function remarksOn(result: CaseResult): object[] {
  const remarks = result.diagnostics.filter(({ severity }) => severity !== 'error');
  return remarks.map((remark) => notification({ ...remark, message: `${nameOf(result)}: ${remark.message}` }));
}

function resultsOf(result: CaseResult, { uriOf }: SuiteSarifOptions): object[] {
  const { status, verdict, expected, origin, diagnostics, caveats = [] } = result;
  const model = { name: result.model, uri: uriOf(result.model) };
  const properties = { case: nameOf(result), status, expected, verdict };
  const results: object[] = caveats.map((caveat) => {
    const named = { ...caveat, message: `${nameOf(result)}: ${caveat.message}` };
    const entry = caveatEntry(named, status === 'fail' && !isUnexpected(result) ? 'error' : 'warning', model);
    return { ruleId: 'caveat', ...entry, properties: { ...properties, ...entry.properties } };
  });
  if (status === 'pass' || status === 'unfinished') return results;
  const mistake = diagnostics.find(({ severity, location }) => severity === 'error' && location?.file === model.name);
  const failure = {
    ruleId: status === 'fail' ? 'failed' : 'no-verdict',
    level: 'error',
    message: message(`${nameOf(result)}: ${headlineOf(result)}`),
    locations: [
      origin && !mistake
        ? { physicalLocation: place(uriOf(origin.file), origin.line) }
        : placeIn(model, mistake?.location),
    ],
    properties,
  };
  return [failure, ...results];
}
