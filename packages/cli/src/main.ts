import { OutsideFragmentError } from '@moped/checker';
import { renderJsonFailure, renderSourceTrace } from '@moped/report';
import { OPTIONS_HINT, overview } from './arguments/help.js';
import { parseRequest } from './arguments/parse-request.js';
import { Answered } from './arguments/parser.js';
import { runCheck } from './commands/check/run.js';
import type { Subcommand } from './commands/subcommand.js';
import { runSurvey } from './commands/survey.js';
import { EXIT, failureOf } from './failure.js';
import { writeBatched } from './io/descriptors.js';
import { type Host, showDiagnostics, unlessClosed } from './io/host.js';
import { refuseSwappedOperands } from './io/operands.js';
import { SUBCOMMANDS } from './subcommands.js';

/** Above this, the completed calls are folded in the trace to a construct that cannot be checked. */
const STEPS_TO_A_GAP = 1000;

/** `moped help` and `moped help all`. With other arguments, `help` is the name of a model. */
const isHelpCommand = (args: readonly string[]) => ['help', 'help all'].includes(args.join(' '));

async function dispatch(args: readonly string[], subcommand: Subcommand | undefined, watched: Host): Promise<number> {
  try {
    if (subcommand) return await subcommand.run(args.slice(1), watched);
    if (args.length === 0) {
      watched.stderr.write(`${overview(SUBCOMMANDS)}\nmoped --help lists the common options, and ${OPTIONS_HINT}.\n`);
      return EXIT.input;
    }
    const request = parseRequest(isHelpCommand(args) ? ['--help', ...args.slice(1)] : args, SUBCOMMANDS);
    refuseSwappedOperands(request);
    return request.kind === 'check' ? runCheck(request, watched) : runSurvey(request, watched);
  } catch (error) {
    if (!(error instanceof Answered)) throw error;
    unlessClosed(() => watched.stdout.write(error.text));
    return EXIT.verdict;
  }
}

/** Runs the command and gives its exit code. It does not throw. */
export async function main(args: readonly string[], host: Host): Promise<number> {
  let hasPrinted = false;
  const write = (text: string) => {
    hasPrinted = true;
    host.stdout.write(text);
  };
  const subcommand = SUBCOMMANDS.find(({ name }) => name === args[0]);
  try {
    return await dispatch(args, subcommand, { ...host, stdout: { ...host.stdout, write } });
  } catch (error) {
    const { kind, diagnostics, partial } = failureOf(error);
    showDiagnostics(diagnostics, host);
    // The arguments may be what failed, so they are not parsed again.
    const wantsJson = args.includes('--json') && !subcommand?.writesJsonFile;
    const outside = error instanceof OutsideFragmentError && !args.includes('--no-trace') ? error : undefined;
    try {
      if (wantsJson && !hasPrinted)
        unlessClosed(() => write(renderJsonFailure(kind, diagnostics, partial, outside?.trace)));
      else if (outside)
        unlessClosed(() =>
          writeBatched(renderSourceTrace(outside, outside.trace, { maxSteps: STEPS_TO_A_GAP }), write),
        );
    } catch (refusal) {
      showDiagnostics(failureOf(refusal).diagnostics, host);
    }
    return EXIT[kind];
  }
}
