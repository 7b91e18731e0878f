import { createHash } from 'node:crypto';
import { type Diagnostic, InputError } from '@moped/checker';
import { formatCount, isInShard, nameOfCase, type Shard, type SuiteReport } from '@moped/report';
import { inputError } from '@moped/system';
import { inputsOf } from '../../arguments/request.js';
import type { SuiteFlags } from '../options.js';
import { type Case, caseOf, splitAtArrow } from './case.js';
import { expectationsIn } from './comments.js';
import { casesInFile, findFiles, type SuiteFiles } from './files.js';
import { casesInTable } from './table.js';

const WHOLE: Shard = { index: 1, count: 1 };
const UNASKED_NAMED = 3;

/** The cases that this run is to check. */
export interface Selection extends Pick<SuiteReport, 'selection' | 'shard'> {
  readonly cases: readonly (Case & { readonly number: number })[];
  /** The files that the cases of all shards come from or read. */
  readonly inputs: readonly string[];
  readonly notes: readonly Diagnostic[];
}

/** Throws InputError if there is no case at all; a shard may be empty. */
export function selectCases(paths: readonly string[], { query, filter, shard = WHOLE }: SuiteFlags): Selection {
  const files = findFiles(paths);
  const listed = files.tables.flatMap((table) => casesInFile(table, casesInTable));
  const asked = query === undefined ? expectedCases(files, listed) : queriedCases(files, listed, query);
  const found = [...files.problems, ...asked].sort(byModel);
  if (found.length === 0) throw nothingFound(paths, files);
  const selected = found.filter(({ question }) => filter?.test(nameOfCase(question)) ?? true);
  if (selected.length === 0) throw inputError(`no case matches --filter; ${formatCount(found.length)} were found`);
  const numbered = selected.map((each, index) => ({ ...each, number: index + 1 }));
  return {
    selection: { cases: selected.length, digest: digestOf(selected) },
    shard,
    cases: numbered.filter(({ number }) => isInShard(number, shard)),
    inputs: [...new Set([...files.models, ...files.tables, ...found.flatMap(filesReadBy)])],
    notes: noteUnasked(files, found),
  };
}

function expectedCases({ models }: SuiteFiles, listed: readonly Case[]): Case[] {
  const inTables = new Set(listed.map(({ question }) => question.model));
  const commented = models.flatMap((model) =>
    casesInFile(model, (input) => Array.from(expectationsIn(input), (expectation) => caseOf(model, expectation))),
  );
  // If a table names a file that cannot be read, the table's cases say so.
  return [...commented.filter(({ question }) => question.origin || !inTables.has(question.model)), ...listed];
}

function queriedCases({ models }: SuiteFiles, listed: readonly Case[], query: string): Case[] {
  const named = listed.flatMap((each) => ('request' in each ? [each.question.model] : []));
  const cases = [...new Set([...models, ...named])].map((model) => caseOf(model, splitAtArrow(query)));
  const [first] = cases;
  if (first && 'problem' in first) {
    throw new InputError(first.problem.map((each) => ({ ...each, message: `in --query: ${each.message}` })));
  }
  return [...cases, ...listed.filter((each) => 'problem' in each)];
}

/** Not by locale, on which machines differ. */
function byModel({ question: a }: Case, { question: b }: Case): number {
  return a.model < b.model ? -1 : Number(a.model > b.model);
}

function digestOf(cases: readonly Case[]): string {
  const hash = createHash('sha256');
  for (const { question } of cases)
    hash.update(JSON.stringify([question.model, question.arguments, question.expected]));
  return hash.digest('hex').slice(0, 16);
}

function filesReadBy(each: Case): string[] {
  return 'request' in each ? inputsOf(each.request) : [each.question.model];
}

function nothingFound(paths: readonly string[], { models }: SuiteFiles): InputError {
  const hint =
    models.length > 0
      ? "give a model a comment such as // moped: -r SLIC_ERROR => NO, or use --query '-r SLIC_ERROR'"
      : 'cases come from .bp and .pds files, and from the rows of a moped-suite.tsv or .csv';
  return inputError(`no case is found in ${paths.length === 1 ? paths[0] : `these ${paths.length} paths`}`, hint);
}

function noteUnasked({ models }: SuiteFiles, cases: readonly Case[]): Diagnostic[] {
  const asked = new Set(cases.map(({ question }) => question.model));
  const unasked = models.filter((model) => !asked.has(model));
  if (unasked.length === 0) return [];
  const more = unasked.length > UNASKED_NAMED ? ` and ${formatCount(unasked.length - UNASKED_NAMED)} more` : '';
  return [{ severity: 'note', message: `nothing is expected of ${unasked.slice(0, UNASKED_NAMED).join(', ')}${more}` }];
}
