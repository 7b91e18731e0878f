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

/** The top of the help: what the tool is, examples, and the forms of the command. */
export function overview(subcommands: readonly Synopsis[]): string {
  const forms = subcommands.map(({ name, operands, summary }) => [`moped ${name} ${operands}`, summary]);
  return `A model checker for C (.c, .i), Boolean Programs (.bp) and pushdown systems (.pds).

Examples:
${table(EXAMPLES)}
Usage:
${table([['moped [options] <model> [query]', 'print YES. or NO.; the model - is standard input'], ...forms])}`;
}

export const EPILOGUE = `
Options may stand anywhere, and short ones may be clustered: -brt, -s0tr, -cEN.

Exit codes:
  0 a verdict   1 not the expected verdict   2 bad input or usage   3 a limit   4 an internal error`;

function table(rows: readonly string[][]): string {
  return rows.map(([command, meaning]) => `  ${command.padEnd(48)}${meaning}\n`).join('');
}
