/** A kind of question. The command's own parser gives the flags their meaning. */
export interface Kind {
  readonly title: string;
  readonly flags: readonly string[];
  /** What follows the model. */
  readonly operand?: 'target' | 'ltl' | 'ctl' | 'automaton';
  /** The command prints its trace only when asked to. */
  readonly needsTraceFlag?: true;
}

export const KINDS: ReadonlyMap<string, Kind> = new Map<string, Kind>([
  ['reach', { title: 'Can this be reached?', flags: ['-r'], operand: 'target', needsTraceFlag: true }],
  ['assertions', { title: 'Can an assertion fail?', flags: ['--assertions'], needsTraceFlag: true }],
  ['deadlock', { title: 'Can it deadlock?', flags: ['--deadlock'], needsTraceFlag: true }],
  ['stuck', { title: 'Can a thread get stuck?', flags: ['--stuck'], needsTraceFlag: true }],
  ['deepest', { title: 'How deep can the stack get?', flags: ['--deepest'] }],
  ['termination', { title: 'Does every run end?', flags: ['--termination'] }],
  ['each', { title: 'Which assertions can fail?', flags: ['--assertions', '--each'], needsTraceFlag: true }],
  ['ltl', { title: 'Does this LTL formula hold?', flags: [], operand: 'ltl' }],
  ['ctl', { title: 'Does this CTL* formula hold?', flags: ['--ctl'], operand: 'ctl' }],
  ['claim', { title: 'Does this automaton reject every run?', flags: ['-f'], operand: 'automaton' }],
  ['dead-code', { title: 'Which code is dead?', flags: ['--dead-code'] }],
  ['redundant-checks', { title: 'Which stack checks are redundant?', flags: ['--redundant-checks'] }],
  ['reachable', { title: 'Set: all that can be reached', flags: ['--set', 'reachable'] }],
  ['predecessors', { title: 'Set: all that can reach this', flags: ['--set', 'predecessors'], operand: 'target' }],
  ['violating', { title: 'Set: all that violates this', flags: ['--set', 'violating'], operand: 'ltl' }],
  [
    'reachable-violating',
    { title: 'Set: reachable, and violates this', flags: ['--set', 'reachable-violating'], operand: 'ltl' },
  ],
]);

export const kindOf = (key: string) => (KINDS.get(key) ?? KINDS.get('reach')) as Kind;
