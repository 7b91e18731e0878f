import { and, constant, type HeadSet, type Model, TRUE } from '@moped/system';
import type { Caveat } from '../api/caveats.js';
import type { AssertionPlace } from '../api/findings.js';
import type { Inquiry } from '../inquiry.js';
import type { Explorer } from './explorer.js';
import type { Look } from './looking.js';

function headsOfAssertions({ failingAssertions }: Model) {
  return [...(failingAssertions?.heads() ?? [])];
}

/** Every question but `--assertions` discards the paths on which an assertion fails. */
export function failedAssertion({ model }: Inquiry, explorer: Explorer): Look[] {
  if (headsOfAssertions(model).length === 0) return [];
  const look: Look = {
    whether: 'an assertion can fail',
    *search(meter) {
      const failed = explorer.failingAssertion(meter);
      if (failed) yield failedAssertionCaveat(failed);
    },
  };
  return [look];
}

export function failedAssertionCaveat({ kind, text, location }: AssertionPlace): Caveat {
  const loss = 'can fail, and the runs through it were not checked';
  return {
    kind: 'failed-assertion',
    message: kind === 'assert' ? `this assertion ${loss}` : `an implicit assertion ${loss}: it demands that ${text}`,
    hint: '--assertions --each shows all that can fail',
    location,
  };
}

/** For the answer that no assertion can fail. */
export function unreachedAssertions(inquiry: Inquiry, explorer: Explorer): Look[] {
  if (marksOnlyErrors(inquiry.model)) return [];
  const heads = headsOfAssertions(inquiry.model);
  const symbols = new Set(heads.map(({ symbol }) => symbol));
  const atAssertion: HeadSet = { conditionAt: (_, symbol) => constant(symbols.has(symbol)), heads: () => heads };
  const look: Look = {
    whether: 'any assertion is reached',
    search: (meter) => (heads.length > 0 && explorer.reaches([atAssertion], and, meter) ? [] : [noAssertion(inquiry)]),
  };
  return [look];
}

/** Does it have assertions, and only such as `assert F`? Not to reach those is the very answer that was hoped for. */
export function marksOnlyErrors(model: Model): boolean {
  const heads = headsOfAssertions(model);
  return (
    heads.length > 0 &&
    heads.every(({ control, symbol }) => model.failingAssertions?.conditionAt(control, symbol) === TRUE)
  );
}

export const UNREACHED = 'no assertion is ever reached';

export function noAssertion({ model, caveats, options }: Inquiry): Caveat {
  const kind = 'no-assertion';
  const [first] = headsOfAssertions(model);
  if (!first)
    return {
      kind,
      message: `${UNREACHED}: the program has none${options.checks ? ' of the kinds asked about' : ''}`,
      hint: 'add an assert, or ask about a label with -r',
    };
  const location = model.outline?.assertions(first.symbol)[0].location;
  if (caveats.some((each) => each.kind === 'bound'))
    return { kind, message: `${UNREACHED} within the bounds`, hint: 'raise them', location };
  return {
    kind,
    message: UNREACHED,
    hint: 'see what keeps every run from getting here, with --dead-code',
    location,
  };
}
