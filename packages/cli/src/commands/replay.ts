import { decodeText, replay } from '@moped/checker';
import { formatSteps, printable } from '@moped/report';
import { checkOptions, type Flags, limitOptions, limitsOf, readingOf, verbosityOption } from '../arguments/options.js';
import { createCommand, parseArguments } from '../arguments/parser.js';
import { modelFileOf } from '../arguments/request.js';
import { EXIT } from '../failure.js';
import type { Host } from '../io/host.js';
import { Session } from './session.js';
import type { Subcommand } from './subcommand.js';

export const REPLAY_COMMAND: Subcommand = {
  name: 'replay',
  operands: '[options] <model> <trace.json>',
  summary: 'check a trace that --json saved',
  run: runReplay,
};

const EXAMPLE = `Example:
  moped -r lock-error.bp error:E --json > trace.json
  moped replay lock-error.bp trace.json
`;

function replayCommand() {
  return createCommand('moped replay', {
    Options: [...checkOptions()['The model'], ...checkOptions().C, verbosityOption(), ...limitOptions()],
  })
    .argument('<model>')
    .argument('<trace.json>')
    .addHelpText('before', EXAMPLE)
    .addHelpText('after', '\nExit codes:\n  0 valid   1 rejected   2 bad input or usage   3 a limit');
}

function runReplay(args: readonly string[], host: Host): number {
  const { flags, operands } = parseArguments<Flags>(replayCommand(), args);
  const [path, tracePath] = operands;
  const session = new Session(host, limitsOf(flags), flags.verbosity);
  const { supervisor } = session;
  const saved = supervisor.read(tracePath, ({ content, name }) => ({ text: decodeText(content, name), name }));
  const { failure, steps, notes } = supervisor.runOnModel(modelFileOf(path, flags), (model, limits) =>
    replay(model, saved.text, { ...limits, ...readingOf(flags), traceName: saved.name }),
  );
  session.showNotes(notes);
  session.print([
    failure
      ? `REJECTED.\nStep ${failure.step}: ${printable(failure.reason)}.\n`
      : `VALID.\nThe trace has ${formatSteps(BigInt(steps - 1))}.\n`,
  ]);
  return failure ? EXIT.unexpected : EXIT.verdict;
}
