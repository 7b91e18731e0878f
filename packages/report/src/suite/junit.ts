import { attributes, escaped } from '../formats/xml.js';
import { renderDetails } from './details.js';
import {
  type CaseResult,
  hasDetails,
  headlineOf,
  type SkippedProperty,
  type Status,
  type SuiteReport,
} from './report.js';

/** JUnit's XML: a model is a class, and the arguments name a test. */
export function* renderSuiteJunit({ cases, shard, skipped = [] }: SuiteReport): Iterable<string> {
  const count = (element: string) => cases.filter(({ status }) => elementOf(status) === element).length;
  const time = cases.reduce((sum, { seconds = 0 }) => sum + seconds, 0).toFixed(3);
  const totals = { tests: cases.length + skipped.length, failures: count('failure'), errors: count('error'), time };
  const name = shard.count > 1 ? `moped ${shard.index}/${shard.count}` : 'moped';
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield `<testsuites${attributes(totals)}>\n`;
  yield `  <testsuite${attributes({ name, ...totals, skipped: count('skipped') + skipped.length })}>\n`;
  for (const result of cases) yield renderCase(result);
  for (const property of skipped) yield renderSkipped(property);
  yield '  </testsuite>\n</testsuites>\n';
}

function elementOf(status: Status): string {
  if (status === 'pass') return 'system-err';
  if (status === 'unfinished') return 'skipped';
  return status === 'fail' ? 'failure' : 'error';
}

/** Jenkins takes what precedes the last dot for the package, so only folders end in one. */
function classNameOf(model: string): string {
  const parts = model.split('/').filter((part) => part !== '' && part !== '.');
  return parts.map((part) => part.replaceAll('.', '_')).join('.');
}

function renderSkipped({ model, property, reason, origin }: SkippedProperty): string {
  const test = { classname: classNameOf(model), name: property, ...origin, time: '0.000' };
  return `    <testcase${attributes(test)}>\n      <skipped${attributes({ message: reason })}/>\n    </testcase>\n`;
}

function renderCase(result: CaseResult): string {
  const { model, origin, status, seconds = 0 } = result;
  const test = { classname: classNameOf(model), name: result.arguments || model, ...origin, time: seconds.toFixed(3) };
  const tag = `    <testcase${attributes(test)}`;
  if (status === 'unfinished') return `${tag}>\n      <skipped message="the run was interrupted"/>\n    </testcase>\n`;
  if (!hasDetails(result)) return `${tag}/>\n`;
  const element = elementOf(status);
  const about = status === 'pass' ? '' : attributes({ type: status, message: headlineOf(result) });
  const text = renderDetails(result).split('\n').map(escaped).join('\n');
  return `${tag}>\n      <${element}${about}>${text}</${element}>\n    </testcase>\n`;
}
