import { automatonOf, type Equivalence, equivalent, type FormulaOptions, satisfiable } from '@moped/checker';
import { type BuchiFormat, renderBuchi, renderWord } from '@moped/report';
import { inputError } from '@moped/system';
import {
  expectOption,
  type Flags,
  type LimitFlags,
  limitOptions,
  limitsOf,
  option,
  precedenceOption,
  verbosityOption,
} from '../arguments/options.js';
import { createCommand, parseArguments } from '../arguments/parser.js';
import { EXIT } from '../failure.js';
import type { Host } from '../io/host.js';
import { Session } from './session.js';
import type { Subcommand } from './subcommand.js';

interface LtlFlags
  extends Pick<FormulaOptions, 'ltlPrecedence' | 'cycles'>,
    Pick<Flags, 'expect' | 'verbosity'>,
    LimitFlags {
  readonly format?: BuchiFormat;
  readonly satisfiable?: true;
  readonly equivalent?: string;
}

export const LTL_COMMAND: Subcommand = {
  name: 'ltl',
  operands: '[options] <formula>',
  summary: 'translate, satisfy or compare LTL formulas',
  run: runLtl,
};

const EXAMPLES = `Examples:
  moped ltl '[](a -> <>b)' --format never
  moped ltl '[]a && <>!a' --satisfiable
  moped ltl '[]<>a' --equivalent '!<>[]!a'
`;

function ltlCommand() {
  const options = [
    option('--format <name>', 'how to print the automaton; hoa by default').choices(['hoa', 'never', 'dot']),
    option('--satisfiable', 'does some word satisfy the formula?').conflicts('format'),
    option('--equivalent <other>', 'do the same words satisfy both?').conflicts(['format', 'satisfiable']),
    expectOption(),
    precedenceOption(),
    option('--cycles <algorithm>', 'the emptiness check').choices(['scc', 'nested-dfs']),
    verbosityOption(),
    ...limitOptions(),
  ];
  return createCommand('moped ltl', { Options: options }).argument('<formula>').addHelpText('before', EXAMPLES);
}

function runLtl(args: readonly string[], host: Host): number {
  const { flags, operands } = parseArguments<LtlFlags>(ltlCommand(), args);
  const { ltlPrecedence, cycles, equivalent: other } = flags;
  const session = new Session(host, limitsOf(flags), flags.verbosity);
  const run = <T>(tool: (formula: string, options: FormulaOptions) => T) =>
    session.supervisor.run((limits) => tool(operands[0], { ltlPrecedence, cycles, ...limits }));

  if (!flags.satisfiable && other === undefined) {
    if (flags.expect) throw inputError('--expect needs --satisfiable or --equivalent');
    const automaton = run(automatonOf);
    session.showNotes(automaton.notes);
    session.print(renderBuchi(automaton, flags.format ?? 'hoa'));
    return EXIT.verdict;
  }
  const { verdict, word, satisfies, notes }: Equivalence = run(
    other === undefined ? satisfiable : (formula, options) => equivalent(formula, other, options),
  );
  session.showNotes(notes);
  const caption = satisfies ? [`\nOnly the ${satisfies} formula holds on this word:\n`] : [];
  session.print([`${verdict}.\n`, ...caption, ...(word ? renderWord(word) : [])]);
  return session.exitCodeFor(verdict, flags.expect);
}
