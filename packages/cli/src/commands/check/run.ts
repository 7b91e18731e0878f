import { check, InputError, LimitError, type Query, type Result } from '@moped/checker';
import { SourceDecoder, textChunks } from '@moped/languages';
import { Diagnostics } from '@moped/system';
import type { CheckRequest } from '../../arguments/request.js';
import { EXIT, limitWhileWriting } from '../../failure.js';
import type { Host } from '../../io/host.js';
import { type Input, statInput } from '../../io/input.js';
import { Supervisor } from '../../limits/supervisor.js';
import { withTraces } from '../../traces.js';
import { Session } from '../session.js';
import { Delivery } from './delivery.js';

const AUTOMATON_COMMENTS = /(\/\/[^\r\n]*|\/\*.*?\*\/)|"[^"\r\n]*"/gs;

/** `moped [options] <model> [query]` */
export async function runCheck(request: CheckRequest, host: Host): Promise<number> {
  const session = new Session(host, request.options, request.output.verbosity);
  const delivery = new Delivery(request);
  session.supervisor.onInclude = (included) => delivery.protect(included);
  const file = statInput(request.model.path);
  if (file.isFile()) host.prepareFor?.(file.size);
  const { strict } = request.options;
  let result: Result | undefined;
  try {
    result = performCheck(request, session.supervisor);
    session.showRemarks({ ...result, notes: [...result.notes, ...delivery.shortfalls(result)] }, strict);
    await delivery.deliver(result, session);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    const advice = result?.trace
      ? 'write less, with --max-steps or --no-trace'
      : 'allow more, with --timeout or --memory';
    const limit = result ? limitWhileWriting(error, result, advice) : error;
    session.showStatistics(limit.partial?.statistics);
    if (!result) await delivery.deliverPartial(limit, host);
    throw limit;
  }
  session.showStatistics(result.statistics);
  const code = session.exitCodeFor(result.verdict, request.expect);
  return strict && result.caveats.length > 0 ? EXIT.unexpected : code;
}

/** Reads the request's files and answers its query. Prints nothing. */
export function performCheck({ model, query, options }: CheckRequest, supervisor = new Supervisor(options)): Result {
  const reading = new Diagnostics();
  const question =
    query.kind === 'claim' ? supervisor.read(query.path, (input) => automatonQuery(input, reading)) : query;
  try {
    const result = supervisor.runOnModel(model, (source, limits) => check(source, question, { ...options, ...limits }));
    const notes = [...reading.items, ...result.notes];
    return withTraces({ ...result, notes }, (trace) => supervisor.watch(trace));
  } catch (error) {
    throw error instanceof InputError ? new InputError([...reading.items, ...error.diagnostics]) : error;
  }
}

function automatonQuery({ content, name }: Input, diagnostics: Diagnostics): Query {
  const { text } = new SourceDecoder(name, diagnostics, AUTOMATON_COMMENTS).read(textChunks(content, name));
  return { kind: 'automaton', text, name };
}
