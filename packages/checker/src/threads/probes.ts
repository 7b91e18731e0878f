import { FALSE, InternalError, NO_VALUES, type Threading } from '@moped/system';
import { Examiner, findFault, findProbes, ThreadMachine } from '@moped/threads';
import type { MetProbes, StatementProbe } from '../answer.js';
import type { Trace } from '../api/result.js';
import { noStart } from '../caveats/starts.js';
import type { Inquiry } from '../inquiry.js';
import { reportBounds } from './caveats.js';
import { shownRun } from './check.js';
import { threadQueryOf, threadTaskOf } from './question.js';

/** What `probe` does, for a model with threads. A statement counts as reached if a thread that may move is there. */
export function probeThreads(
  inquiry: Inquiry,
  threading: Threading,
  wanted: readonly StatementProbe[],
  onMet?: (question: StatementProbe) => void,
): MetProbes {
  const asked = threadQueryOf(inquiry, { kind: 'assertions' }, threading);
  const { machine, question } = asked;
  const task = { ...threadTaskOf(inquiry, machine.program, question), attempts: inquiry.options.attempts };
  const probes = wanted.flatMap((each, id) => (each.condition === FALSE ? [] : { ...each, id }));
  const met = new Map<StatementProbe, Trace<unknown> | undefined>();
  const { boundsMet, attempts } = findProbes(task, probes, (id) => {
    met.set(wanted[id], undefined);
    onMet?.(wanted[id]);
  });
  inquiry.attempts = attempts;
  reportBounds(
    inquiry,
    machine.program,
    boundsMet,
    'with more, further statements may be reached, and assertions fail',
  );
  if (met.size === 0 && !machine.start(NO_VALUES)) inquiry.addCaveat(noStart(inquiry));

  for (const probed of [...met.keys()].filter(({ isTraced }) => isTraced)) {
    const { symbol, condition } = probed;
    const program = machine.program.failingAt({
      conditionAt: (_, top) => (top === symbol ? condition : FALSE),
      heads: () => [{ control: 0, symbol }],
    });
    const { witness } = findFault({ ...task, program });
    if (!witness) throw new InternalError('an assertion can fail, but no way to it was found');
    const own = new ThreadMachine(program, machine.machine, machine.bounds);
    met.set(
      probed,
      shownRun(inquiry, { ...asked, machine: own, examiner: new Examiner(own, question) }, witness).trace,
    );
  }
  return { met, boundsMet };
}
