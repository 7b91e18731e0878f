import type { QuestionFields } from '../workspace.js';

const missing = (what: string, sample: string) => ({
  message: `the question needs ${what}`,
  hint: `type ${sample} into the field of the question, or choose another question`,
});

/** What may follow the model on the command line. */
export const OPERANDS = {
  target: {
    label: 'Target',
    sample: 'a label, call(f), {x > 0} or control:symbol',
    whenMissing: missing('a target', 'a label, a stack symbol or a condition such as {x > 0}'),
  },
  ltl: {
    label: 'LTL formula',
    sample: '[](request -> <>answer)',
    whenMissing: missing('an LTL formula', 'one such as [](request -> <>answer)'),
  },
  ctl: {
    label: 'CTL* formula',
    sample: 'AG EF done',
    whenMissing: missing('a CTL* formula', 'one such as AG EF done'),
  },
  automaton: {
    label: 'Automaton',
    sample: '',
    whenMissing: missing('an automaton', 'a never claim or a HOA automaton'),
  },
};

/** A kind of question. The command's own parser gives the flags their meaning. */
export interface Kind {
  readonly title: string;
  readonly flags: readonly string[];
  readonly operand?: keyof typeof OPERANDS;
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

/** For menus. */
export function describeQuestion({ kind, query, options }: QuestionFields): string {
  const { title, operand } = kindOf(kind);
  const hasQuery = operand && operand !== 'automaton' && query.trim() !== '';
  return `${hasQuery ? query : title} ${options}`.trim();
}
