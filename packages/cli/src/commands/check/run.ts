import { check, decodeText, type Query, type Result } from '@moped/checker';
import { renderStatistics } from '@moped/report';
import type { CheckRequest } from '../../arguments/request.js';
import { EXIT } from '../../failure.js';
import { type Host, showDiagnostics } from '../../io/host.js';
import { type Input, withInput } from '../../io/input.js';
import { ProgressLine } from '../../limits/progress-line.js';
import { Supervisor } from '../../limits/supervisor.js';
import { Delivery } from './delivery.js';

/** `moped [options] <model> [query]` */
export function runCheckCommand(request: CheckRequest, host: Host): number {
  const { verbosity } = request.output;
  const supervisor = new Supervisor(request.options, verbosity > 0 ? new ProgressLine(host) : undefined);
  const delivery = new Delivery(request, host);
  const result = performCheck(request, supervisor);
  const notes = [...result.notes, ...delivery.caveats(result)];
  showDiagnostics(
    notes.filter(({ severity }) => verbosity > 0 || severity !== 'note'),
    host,
  );
  delivery.deliver(result, supervisor.deadline('writing the result'));
  if (verbosity > 1) host.stderr.write(renderStatistics(result.statistics));
  if (request.expect === undefined || request.expect === result.verdict) return EXIT.verdict;
  if (verbosity > 0)
    showDiagnostics(
      [{ severity: 'error', message: `expected ${request.expect}, but the verdict is ${result.verdict}` }],
      host,
    );
  return EXIT.unexpected;
}

/** Reads the request's files and answers its query. Prints nothing. */
export function performCheck({ model, query, options }: CheckRequest, supervisor = new Supervisor(options)): Result {
  const reading = <T>(path: string, use: (input: Input) => T) =>
    withInput(path, use, supervisor.deadline('waiting for input'));
  const automaton = ({ content, name }: Input): Query => ({ kind: 'automaton', text: decodeText(content, name), name });
  const question = query.kind === 'claim' ? reading(query.path, automaton) : query;
  return reading(model.path, (input) =>
    supervisor.run((limits) => check({ ...input, language: model.language }, question, { ...options, ...limits })),
  );
}
