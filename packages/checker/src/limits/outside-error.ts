import { diagnostic, LimitError, type PartialResult } from '@moped/system';
import type { Result, Trace } from '../api/result.js';

/** There is no verdict, because a run comes to something that the checker does not follow, such as the heap in C. */
export class OutsideFragmentError extends LimitError {
  /** `trace` leads there. */
  constructor(
    partial: PartialResult & Required<Pick<PartialResult, 'outside'>>,
    readonly trace: Trace,
    readonly model: Result['model'],
    warnings: LimitError['diagnostics'],
  ) {
    const { construct, location } = partial.outside;
    const message = `there is no verdict, because a run gets to something that cannot be checked: ${construct}`;
    super(
      [diagnostic('error', message, location, 'rewrite it, or rule that run out with __VERIFIER_assume'), ...warnings],
      partial,
    );
  }
}
