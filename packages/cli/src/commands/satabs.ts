import { check, LimitError, type Result } from '@moped/checker';
import { renderSatAbs } from '@moped/report';
import { type LimitFlags, limitOptions, limitsOf, option } from '../arguments/options.js';
import { createCommand, parseArguments } from '../arguments/parser.js';
import { parseCount } from '../arguments/values.js';
import { EXIT, failureOf } from '../failure.js';
import { writeBatched } from '../io/descriptors.js';
import { type Host, unlessClosed } from '../io/host.js';
import { statInput } from '../io/input.js';
import { Session } from './session.js';
import type { Subcommand } from './subcommand.js';

interface SatAbsFlags extends LimitFlags {
  readonly threadbound?: number;
  readonly allThreads?: boolean;
}

export const SATABS_COMMAND: Subcommand = {
  name: 'satabs',
  operands: '[options] <program.bp>',
  summary: "answer in Boppo's or Boom's place, for SatAbs",
  run: runSatAbs,
};

const EXAMPLE = `Example, as a script named boppo or boom:
  #!/bin/sh
  exec moped satabs --all-threads "$@"
`;

function satAbsCommand() {
  return createCommand('moped satabs', {
    'What SatAbs gives to Boppo or Boom, without effect here': [
      option('--compact-trace', 'the trace is always in this form'),
      option('-t, --trace', 'and is always printed'),
      option('--por', 'partial-order reduction'),
      option('--loop-detection', 'marks on the loops of the trace'),
      option('--stats', 'statistics'),
    ],
    Options: [
      option('--threadbound <n>', 'at most so many threads are ever created').argParser(parseCount),
      option('--all-threads', 'give the locals once for each thread, as SatAbs reads them'),
      ...limitOptions(),
    ],
  })
    .argument('<program.bp>')
    .addHelpText('before', EXAMPLE)
    .addHelpText('after', '\nExit codes:\n  0 a verdict   2 bad input or usage   3 a limit');
}

function runSatAbs(args: readonly string[], host: Host): number {
  const { flags, operands } = parseArguments<SatAbsFlags>(satAbsCommand(), args);
  const [path] = operands;
  const session = new Session(host, limitsOf(flags), 0);
  const { supervisor } = session;
  const file = statInput(path);
  if (file.isFile()) host.prepareFor?.(file.size);
  const result = supervisor.runOnModel({ path, language: 'bp' }, (model, limits) =>
    check(model, { kind: 'assertions' }, { ...limits, threads: flags.threadbound || undefined, noteFiniteRuns: false }),
  );
  session.showRemarks(result, true);
  // SatAbs trusts whatever was printed, so no limit may strike once the first line is out.
  const lines = linesOf({ ...result, trace: result.trace && supervisor.watch(result.trace) }, flags);
  unlessClosed(() => writeBatched(lines, host.stdout.write));
  return EXIT.verdict;
}

function linesOf(result: Result, flags: SatAbsFlags): string[] {
  try {
    return renderSatAbs(result, flags);
  } catch (error) {
    const { kind, diagnostics } = failureOf(error);
    if (kind !== 'limit') throw error;
    const message = `an assertion fails, but its trace is too long to list for SatAbs: ${result.trace?.length} steps`;
    const hint = "'moped --assertions -t' shows it with its calls folded";
    throw new LimitError([
      { severity: 'error', message, hint, location: result.failedAssertion?.location },
      ...diagnostics,
    ]);
  }
}
