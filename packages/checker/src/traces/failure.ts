import type { Configuration, Machine } from '@moped/system';
import type { AssertionPlace } from '../api/findings.js';
import type { Inquiry } from '../inquiry.js';

/** The assertion that fails at the end of a path. */
export function failureAt(end: Configuration, machine: Machine): AssertionPlace | undefined {
  const failed = machine.model.outline?.assertions(end.top?.symbol).find(({ failure }) => machine.holds(failure, end));
  return failed && { kind: failed.kind, location: failed.location, text: failed.text };
}

/** The same. An implicit one gets a note, and one within a function of ours names the user's call. */
export function reportFailure(
  { diagnostics }: Inquiry,
  end: Configuration,
  machine: Machine,
): AssertionPlace | undefined {
  const failed = failureAt(end, machine);
  if (failed && failed.kind !== 'assert')
    diagnostics.note(`this implicit assertion can fail: it demands that ${failed.text}`, failed.location);
  const { outline } = machine.model;
  let caller = end.top;
  while (caller && outline?.isLibrary(caller.symbol)) caller = caller.below;
  // A frame that waits stands just after its call.
  if (failed && caller && caller !== end.top)
    diagnostics.note('in the call from here', outline?.locate(caller.symbol - 1));
  return failed;
}
