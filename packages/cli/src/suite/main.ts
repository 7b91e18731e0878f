import { constants } from 'node:os';
import { type Diagnostic, decodeText } from '@moped/checker';
import {
  compareWithBaseline,
  formatSkipped,
  mergeShards,
  nameOfCase,
  parseSuiteJson,
  printable,
  renderSuiteText,
  type SuiteReport,
} from '@moped/report';
import { Answered } from '../arguments/parser.js';
import { Session } from '../commands/session.js';
import { EXIT, failureOf } from '../failure.js';
import { type Host, showDiagnostics } from '../io/host.js';
import { withInput } from '../io/input.js';
import { Interruption } from '../io/interruption.js';
import { type Selection, selectCases } from './cases/selection.js';
import { parseSuiteArguments, type SuiteFlags } from './options.js';
import { ReportFiles } from './report-files.js';
import { runCases } from './running/schedule.js';

const NOTHING_CHECKED: Diagnostic = {
  severity: 'warning',
  message: 'every property is skipped, so nothing was checked',
};

/** `moped suite`. It reports its own errors, since the main bundle has other copies of their classes. */
export async function runSuite(args: readonly string[], host: Host): Promise<number> {
  const session = new Session(host, {});
  try {
    const { flags, paths } = parseSuiteArguments(args);
    if (flags.merge) {
      const merged = mergeShards(paths.map(readReport));
      return await conclude(async () => merged, paths, flags, session);
    }
    const selection = selectCases(paths, flags);
    session.showNotes(selection.notes);
    if (flags.list) return list(selection, session);
    return await conclude((signal) => runCases(selection, flags, signal, host), selection.inputs, flags, session);
  } catch (error) {
    if (error instanceof Answered) {
      session.print([error.text]);
      return EXIT.verdict;
    }
    const { kind, diagnostics } = failureOf(error);
    // What the host throws is of the main bundle's classes.
    if (kind === 'internal') throw error;
    showDiagnostics(diagnostics, host);
    return EXIT[kind];
  }
}

function readReport(path: string): { name: string; report: SuiteReport } {
  return withInput(path, ({ content, name }) => ({ name, report: parseSuiteJson(decodeText(content, name), name) }));
}

function list({ cases, skipped = [] }: Selection, session: Session): number {
  const questions = cases.flatMap((each) => ('request' in each ? [each.question] : []));
  const problems = cases.flatMap((each) => ('problem' in each ? each.problem : []));
  session.print(
    questions.map((each) => `${printable(nameOfCase(each))}${each.expected ? ` => ${each.expected}` : ''}\n`),
  );
  session.showNotes(problems);
  if (skipped.length > 0) session.showNotes([{ severity: 'note', message: formatSkipped(skipped.length) }]);
  return problems.length > 0 ? EXIT.input : EXIT.verdict;
}

/** Obtains the report and delivers it. Whatever could stand in the way of that is found out first. */
async function conclude(
  obtain: (signal: AbortSignal) => Promise<SuiteReport>,
  inputs: readonly string[],
  flags: SuiteFlags,
  session: Session,
): Promise<number> {
  const baseline = flags.baseline === undefined ? undefined : readReport(flags.baseline);
  const files = new ReportFiles(flags, inputs);
  const interruption = new Interruption();
  const { report, comparison, problems } = await interruption.during(async (signal) => {
    const report = await obtain(signal);
    const comparison = baseline && compareWithBaseline(report, baseline.report, baseline.name);
    return { report, comparison, problems: files.write(report, comparison) };
  });
  session.print((files.printed ?? renderSuiteText)(report, { comparison, colour: session.printsInColour() }));
  session.showNotes(report.selection.cases === 0 ? [NOTHING_CHECKED, ...problems] : problems);
  if (interruption.cause) return 128 + constants.signals[interruption.cause];
  if (problems.length > 0) return EXIT.input;
  return report.cases.every(({ status }) => status === 'pass') ? EXIT.verdict : EXIT.unexpected;
}
