import type { Command } from 'commander';

export interface Synopsis {
  readonly name: string;
  readonly operands: string;
  readonly summary: string;
}

const EXAMPLES = [
  ['moped -r lock.bp error:E', 'can label E in procedure error be reached?'],
  ['moped -rt lock.pds q:err', 'can q <err …> be reached, and by which steps?'],
  ['moped --assertions driver.c --html trace.html', 'can an assert fail? Write the trace as a page'],
  ["moped plot.pds '<>main1'", 'does every run satisfy this LTL formula?'],
  ["moped --ctl plot.pds 'AG EF main1'", 'does this CTL* formula hold?'],
];

/** The options that the short help shows. It lists them in the order of the full help. */
const COMMON_OPTIONS = [
  '--reach',
  '--assertions',
  '--termination',
  '--ctl',
  '--expect',
  '--define',
  '--entry',
  '--deadlock',
  '--trace',
  '--html',
  '--json',
  '--timeout',
];

const EPILOGUE = `Options may stand anywhere, and short ones may be clustered: -brt, -s0tr, -cEN.

Exit codes:
  0 a verdict   1 not the expected verdict   2 bad input or usage   3 a limit   4 an internal error
`;

/** Where to send someone who is looking for an option. */
export const OPTIONS_HINT = 'moped --help all lists every option';

/** The top of the help: what the tool is, examples, and the forms of the command. */
export function overview(subcommands: readonly Synopsis[]): string {
  const forms = subcommands.map(({ name, operands, summary }) => [`moped ${name} ${operands}`, summary]);
  return `A model checker for C (.c, .i), Boolean Programs (.bp) and pushdown systems (.pds).

Examples:
${table(EXAMPLES)}
Usage:
${table([['moped [options] <model> [query]', 'print YES. or NO.; the model - is standard input'], ...forms])}`;
}

/** The answer to `--help`. It has to fit on one screen. */
export function shortHelp(command: Command, subcommands: readonly Synopsis[]): string {
  const common = command.options.filter(({ long = '' }) => COMMON_OPTIONS.includes(long));
  const rows = common.map(({ flags, description }) => [flags, description]);
  return `${overview(subcommands)}
Common options (if none asks a question, the query is an LTL formula):
${table(rows, 24)}
${OPTIONS_HINT}, and the exit codes.
`;
}

/** The answer to `--help all`. */
export function fullHelp(command: Command, subcommands: readonly Synopsis[]): string {
  // Commander begins with a line of usage, which the overview replaces.
  const options = command.helpInformation().replace(/.*\n/, '');
  return `${overview(subcommands)}${options}\n${EPILOGUE}`;
}

function table(rows: readonly string[][], termWidth = 48): string {
  return rows.map(([term, meaning]) => `  ${term.padEnd(termWidth)}${meaning}\n`).join('');
}
