import type { Stats } from 'node:fs';
import type { Diagnostic, LimitError, Result } from '@moped/checker';
import { formatCount, formatSteps } from '@moped/report';
import { inputError } from '@moped/system';
import { type CheckRequest, inputsOf } from '../../arguments/request.js';
import { type Host, takesColour, unlessClosed } from '../../io/host.js';
import { statInput } from '../../io/input.js';
import { isStandardOutput, OutputFile } from '../../io/output-file.js';
import type { Session } from '../session.js';
import { type Document, filesOf, mainDocumentOf } from './documents.js';

/** Takes a result to where the request wants it. Made before the run, to refuse bad destinations early. */
export class Delivery {
  private readonly files = new Map<Document, OutputFile>();
  private readonly printed: Document;

  constructor(private readonly request: CheckRequest) {
    const { output } = request;
    const documents = filesOf(request);
    const printed = documents.filter(({ path }) => isStandardOutput(path));
    if (printed.length === 0 || output.form !== 'text') printed.push(mainDocumentOf(request));
    if (printed.length > 1) throw inputError('two outputs go to standard output');
    this.printed = printed[0];

    const inputs = inputsOf(request).map(statInput);
    for (const document of documents.filter((each) => each !== this.printed)) {
      this.files.set(document, OutputFile.beside(this.files.values(), document.path, inputs));
    }
  }

  /** Throws if an output would replace this file, which has turned out to be an input. */
  protect(input: Stats): void {
    for (const file of this.files.values()) file.refuseIfAmong([input]);
  }

  /** Where the output falls short of what was asked for. */
  shortfalls(result: Result): Diagnostic[] {
    const messages: Omit<Diagnostic, 'severity'>[] = [];
    const limit = Math.min(...[this.printed, ...this.files.keys()].map((each) => this.maxSteps(each, result)));
    const long = (result.assertions ?? [result]).find(({ trace }) => trace && trace.length > limit)?.trace;
    if (long) {
      const message = `${result.assertions ? 'a' : 'the'} trace has ${formatSteps(long.length)}, more than ${formatCount(limit)}, so any completed calls are folded`;
      messages.push({ message, hint: '--max-steps sets the limit' });
    }
    return messages.map((message) => ({ severity: 'warning', ...message }));
  }

  /** The files come first, so that a verdict is not printed by a run that then fails. */
  async deliver(result: Result, session: Session): Promise<void> {
    const render = (document: Document, colour: boolean) =>
      document.render(result, { maxSteps: this.maxSteps(document, result), colour });
    for (const [document, file] of this.files) {
      const pieces = render(document, false);
      if (pieces) await file.writeUnlessInterrupted(pieces, session.supervisor.pollOutput);
    }
    session.print(
      render(this.printed, (result.trace ?? result.assertions) !== undefined && session.printsInColour()) ?? [],
    );
  }

  /** What a run that has reached a limit can still write. The limit no longer applies, since this is short. */
  async deliverPartial({ diagnostics, partial }: LimitError, host: Host): Promise<void> {
    if (!partial) return;
    for (const [document, file] of this.files)
      if (document.renderPartial) await file.writeUnlessInterrupted([document.renderPartial(diagnostics, partial)]);
    const text = this.printed.renderPartial?.(diagnostics, partial, takesColour(host.stdout, host));
    if (text) unlessClosed(() => host.stdout.write(text));
  }

  private maxSteps(document: Document, result: Result): number {
    const byDefault = document.maxSteps?.(result);
    if (byDefault === undefined) return Infinity;
    return Math.min(this.request.output.maxSteps ?? byDefault, document.capacity ?? Infinity);
  }
}
