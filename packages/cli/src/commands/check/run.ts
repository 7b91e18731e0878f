import { check, InputError, LimitError, type Query, type Result } from '@moped/checker';
import { SourceDecoder, textChunks } from '@moped/languages';
import { verdictOf } from '@moped/report';
import { Diagnostics } from '@moped/system';
import type { CheckRequest } from '../../arguments/request.js';
import { EXIT, limitWhileWriting } from '../../failure.js';
import { type Cores, leading } from '../../helpers/leader.js';
import { Recording } from '../../helpers/recording.js';
import type { Host } from '../../io/host.js';
import { type Input, statInput } from '../../io/input.js';
import type { Supervisor } from '../../limits/supervisor.js';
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
    const { executable } = host;
    const takesFirst = (found: boolean) => showsOnlyVerdict(request, found);
    result = performCheck(
      request,
      session.supervisor,
      executable ? { executable, jobs: request.jobs, takesFirst } : undefined,
    );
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
  const code = session.exitCodeFor(verdictOf(result), request.expect);
  return strict && result.caveats.length > 0 ? EXIT.unexpected : code;
}

/** Reads the request's files and answers its query. Prints nothing. */
export function performCheck({ model, query, options }: CheckRequest, supervisor: Supervisor, cores?: Cores): Result {
  const reading = new Diagnostics();
  const question =
    query.kind === 'claim' ? supervisor.read(query.path, (input) => automatonQuery(input, reading)) : query;
  try {
    const result = supervisor.runOnModel(model, (source, limits) => {
      if (!cores || cores.jobs === 1) return check(source, question, { ...options, ...limits });
      const recording = new Recording(source);
      const role = leading(cores, options, () => {
        const copy = recording.copy();
        return copy && { model: copy, query: question, options };
      });
      return check(recording.source, question, { ...options, ...limits, ...role });
    });
    const notes = [...reading.items, ...result.notes];
    return withTraces({ ...result, notes }, (trace) => supervisor.watch(trace));
  } catch (error) {
    throw error instanceof InputError ? new InputError([...reading.items, ...error.diagnostics]) : error;
  }
}

/** Is there nothing to show that depends on which attempt has found the verdict? */
function showsOnlyVerdict({ query, options, output }: CheckRequest, found: boolean): boolean {
  const { strict, threads, contexts, trace } = options;
  // Other documents have the caveats, whose search is allowed as much work as the verdict took.
  if (output.form !== 'text' || output.html !== undefined || output.sarif !== undefined) return false;
  // The statistics say which attempt has won, and what `--max-work` would need.
  if (output.verbosity > 1) return false;
  // A proof may or may not find out that a bound was never met.
  if (!found) return !strict && threads === undefined && contexts === undefined;
  // A note names the implicit assertion that fails.
  return !trace && (query.kind !== 'assertions' || output.verbosity === 0);
}

function automatonQuery({ content, name }: Input, diagnostics: Diagnostics): Query {
  const { text } = new SourceDecoder(name, diagnostics, AUTOMATON_COMMENTS).read(textChunks(content, name));
  return { kind: 'automaton', text, name };
}
