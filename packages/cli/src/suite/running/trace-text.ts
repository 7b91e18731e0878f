import type { Result } from '@moped/checker';
import { formatCount } from '@moped/report';
import type { CheckRequest } from '../../arguments/request.js';
import { mainDocumentOf } from '../../commands/check/documents.js';

const MAX_STEPS = 1000;
/** A report holds every trace, so of a long one it keeps about this many characters from either end. */
const END_LENGTH = 50_000;

/** The trace as the command line prints it, folded and cut to a size that a report can hold. */
export function traceText(request: CheckRequest, result: Result): string | undefined {
  if (!result.trace) return undefined;
  const document = mainDocumentOf({ ...request, output: { ...request.output, showsTrace: true } });
  let head = '';
  let tail = '';
  let omitted = 0;
  for (const piece of document.render(result, { maxSteps: request.output.maxSteps ?? MAX_STEPS, colour: false }) ??
    []) {
    if (head.length < END_LENGTH) head += piece;
    else tail += piece;
    if (tail.length < 2 * END_LENGTH) continue;
    const cut = tail.lastIndexOf('\n', tail.length - END_LENGTH) + 1;
    omitted += tail.slice(0, cut).split('\n').length - 1;
    tail = tail.slice(cut);
  }
  const gap = omitted > 0 ? `  ... ${formatCount(omitted)} lines left out ...\n` : '';
  // The first line is the verdict.
  return head.slice(head.indexOf('\n')).trimStart() + gap + tail;
}
