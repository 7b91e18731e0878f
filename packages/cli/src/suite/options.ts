import type { Shard } from '@moped/report';
import { inputError } from '@moped/system';
import { InvalidArgumentError } from 'commander';
import { type LimitFlags, maxWorkOption, option } from '../arguments/options.js';
import { createCommand, parseArguments } from '../arguments/parser.js';
import { parseJobs, parseMegabytes, parseSeconds } from '../arguments/values.js';

export const FORMATS = ['json', 'junit', 'csv', 'html', 'sarif'] as const;
export type Format = (typeof FORMATS)[number];

export interface SuiteFlags extends LimitFlags, Readonly<Partial<Record<Format, string>>> {
  readonly query?: string;
  readonly filter?: RegExp;
  readonly shard?: Shard;
  readonly list?: true;
  readonly merge?: true;
  readonly jobs?: number;
  readonly maxWork?: number;
  readonly baseline?: string;
  readonly strict?: true;
}

/** An unattended run must end, even if a case does not. */
export const DEFAULT_TIMEOUT_SECONDS = 300;

const INTRODUCTION = `Checks the models under the paths against what their comments, or a moped-suite.tsv or .csv, expect:

  // moped: -r SLIC_ERROR => NO
  # moped: -DN=4 "<>main1" => YES

SV-COMP's .yml tasks are cases too. A property that moped does not check is skipped, and counted.

Examples:
  moped suite drivers --timeout 60 --junit results.xml
  moped suite drivers --query '-r SLIC_ERROR'
  moped suite drivers --shard 1/2 --json 1.json
  moped suite --merge 1.json 2.json --html report.html
`;

const EXIT_CODES = `
Exit codes:
  0 every case met its expectation   1 some did not   2 bad usage, or no case   130 interrupted`;

/** Throws InputError for wrong usage, and Answered for `--help`. */
export function parseSuiteArguments(args: readonly string[]): { flags: SuiteFlags; paths: string[] } {
  const { flags, operands } = parseArguments<SuiteFlags>(suiteCommand(), args);
  if (operands.length > 0) return { flags, paths: operands };
  if (flags.merge) throw inputError('no report is given', 'for example: moped suite --merge 1.json 2.json');
  throw inputError('no path is given', 'for example: moped suite examples');
}

function suiteCommand() {
  return createCommand('moped suite', {
    Cases: [
      option('--query <arguments>', 'ask this of every model instead; it may end in => YES or => NO'),
      option('--filter <regex>', 'keep the cases whose "model arguments" match').argParser(parseFilter),
      option('--shard <i/n>', 'keep the i-th of n shares').argParser(parseShard),
      option('--list', 'print the cases, and run none').conflicts([...FORMATS, 'baseline']),
    ],
    Running: [
      option('--jobs <n>', 'how many cases run at once; default: all cores').argParser(parseJobs),
      option('--timeout <time>', `seconds (or 10m, 2h) for each case; default: ${DEFAULT_TIMEOUT_SECONDS}`).argParser(
        parseSeconds,
      ),
      option(
        '--memory <size>',
        "MB (or 4G) for each case; default: 80% of the machine's, divided by the jobs",
      ).argParser(parseMegabytes),
      maxWorkOption('steps of counted work for each case, such as 40M'),
      option('--strict', 'a case fails if it has a caveat, or a -D that names no constant'),
    ],
    Reports: [
      option('--json <file>', 'write the results for programs, --merge and --baseline'),
      option('--junit <file>', 'write them as JUnit XML'),
      option('--csv <file>', 'write them for a spreadsheet'),
      option('--html <file>', 'write a page with a sortable table, a plot and the traces'),
      option('--sarif <file>', 'write the failures and caveats as SARIF 2.1.0'),
      option('--baseline <old.json>', 'list changed verdicts and slowdowns'),
      option('--merge', 'run nothing: the paths are the JSON reports of all shards').conflicts([
        'query',
        'filter',
        'shard',
        'list',
        'jobs',
        'timeout',
        'memory',
        'maxWork',
        'strict',
      ]),
    ],
  })
    .usage('[options] <path>...')
    .allowExcessArguments()
    .addHelpText('before', INTRODUCTION)
    .addHelpText('after', EXIT_CODES);
}

function parseFilter(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch (error) {
    throw new InvalidArgumentError(`${(error as SyntaxError).message}.`);
  }
}

function parseShard(text: string): Shard {
  const [, index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.map(Number) ?? [];
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError('Give I/N with I from 1 to N, such as 1/4.');
  return { index, count };
}
