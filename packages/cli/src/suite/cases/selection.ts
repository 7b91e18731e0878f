import { createHash } from 'node:crypto';
import { type Diagnostic, InputError } from '@moped/checker';
import { formatCount, isInShard, nameOfCase, type Shard, type SkippedProperty, type SuiteReport } from '@moped/report';
import { inputError } from '@moped/system';
import { inputsOf } from '../../arguments/request.js';
import type { SuiteFlags } from '../options.js';
import { type Case, caseOf, splitAtArrow } from './case.js';
import { expectationsIn, SIGN_OF_EXPECTATION } from './comments.js';
import { casesInFile, findFiles, isC, mayMention, type SuiteFiles } from './files.js';
import { casesInTable } from './table.js';
import { casesInTask, type TaskCases } from './tasks.js';

const WHOLE: Shard = { index: 1, count: 1 };
const UNASKED_NAMED = 3;

/** The cases that this run is to check. */
export interface Selection extends Pick<SuiteReport, 'selection' | 'shard' | 'skipped'> {
  readonly cases: readonly (Case & { readonly number: number })[];
  /** The files that the cases of all shards come from or read. */
  readonly inputs: readonly string[];
  readonly notes: readonly Diagnostic[];
}

/** Throws InputError if there is neither a case nor a skipped property; a shard may be empty. */
export function selectCases(paths: readonly string[], { query, filter, shard = WHOLE }: SuiteFlags): Selection {
  const files = findFiles(paths);
  const listed = files.tables.flatMap((table) => casesInFile(table, casesInTable));
  const tasks = files.yaml.flatMap((path) => casesInTask(path, files.named.has(path)) ?? []);
  const asked = query === undefined ? expectedCases(files, listed, tasks) : queriedCases(files, listed, tasks, query);
  const found = [...files.problems, ...asked].sort(byModel);
  // A query takes the place of a task's properties, if its program can be read.
  const unchecked = tasks.flatMap(({ program, skipped }) => (program && query !== undefined ? [] : skipped));
  if (found.length + unchecked.length === 0) throw nothingFound(paths, files);
  const isKept = (name: string) => filter?.test(name) ?? true;
  const selected = found.filter(({ question }) => isKept(nameOfCase(question)));
  const skipped = unchecked.filter(({ model, property }) => isKept(`${model} ${property}`));
  if (selected.length + skipped.length === 0)
    throw inputError(`no case matches --filter; ${formatCount(found.length)} were found`);
  const read = [
    ...files.models,
    ...files.tables,
    ...tasks.flatMap((task) => task.files),
    ...found.flatMap(filesReadBy),
  ];
  return {
    selection: { cases: selected.length, digest: digestOf(selected, skipped) },
    shard,
    cases: shareOf(selected, shard),
    skipped: shareOf(skipped, shard),
    inputs: [...new Set(read)],
    notes: noteUnasked(files, found, unchecked),
  };
}

function shareOf<T extends object>(all: readonly T[], shard: Shard): (T & { number: number })[] {
  return all.map((each, index) => ({ number: index + 1, ...each })).filter(({ number }) => isInShard(number, shard));
}

/** Most C files in a folder are just a project's sources, so nothing is said of one without an expectation. */
function isMereSource(model: string, { named }: SuiteFiles): boolean {
  return isC(model) && !named.has(model);
}

function expectedCases(files: SuiteFiles, rows: readonly Case[], tasks: readonly TaskCases[]): Case[] {
  const listed = [...rows, ...tasks.flatMap(({ cases }) => cases)];
  const inLists = new Set(listed.map(({ question }) => question.model));
  const commented = files.models
    .filter((model) => !isMereSource(model, files) || mayMention(model, SIGN_OF_EXPECTATION))
    .flatMap((model) =>
      casesInFile(model, (input) => Array.from(expectationsIn(input), (expectation) => caseOf(model, expectation))),
    );
  // If a table or a task names a file that cannot be read, its cases say so.
  return [...commented.filter(({ question }) => question.origin || !inLists.has(question.model)), ...listed];
}

function queriedCases(
  { models }: SuiteFiles,
  rows: readonly Case[],
  tasks: readonly TaskCases[],
  query: string,
): Case[] {
  const named = rows.flatMap((each) => ('request' in each ? [each.question.model] : []));
  const settingsOf = new Map<string, readonly string[]>([...models, ...named].map((model) => [model, []]));
  for (const { program } of tasks) if (program) settingsOf.set(program.model, program.settings);
  const expectation = splitAtArrow(query);
  // The query comes last, so that its own options win.
  const cases = Array.from(settingsOf, ([model, settings]) =>
    caseOf(model, { ...expectation, arguments: [...settings, expectation.arguments].join(' ') }),
  );
  const [first] = cases;
  if (first && 'problem' in first) {
    throw new InputError(first.problem.map((each) => ({ ...each, message: `in --query: ${each.message}` })));
  }
  const malformedTasks = tasks.flatMap((task) => (task.program ? [] : task.cases));
  return [...cases, ...rows.filter((each) => 'problem' in each), ...malformedTasks];
}

/** Not by locale, on which machines differ. */
function byModel({ question: a }: Case, { question: b }: Case): number {
  return a.model < b.model ? -1 : Number(a.model > b.model);
}

function digestOf(cases: readonly Case[], skipped: readonly SkippedProperty[]): string {
  const hash = createHash('sha256');
  for (const { question } of cases)
    hash.update(JSON.stringify([question.model, question.arguments, question.expected]));
  for (const { model, property } of skipped) hash.update(JSON.stringify([model, property]));
  return hash.digest('hex').slice(0, 16);
}

function filesReadBy(each: Case): string[] {
  return 'request' in each ? inputsOf(each.request) : [each.question.model];
}

function nothingFound(paths: readonly string[], { models }: SuiteFiles): InputError {
  const hint =
    models.length > 0
      ? "give a model a comment such as // moped: -r SLIC_ERROR => NO, or use --query '-r SLIC_ERROR'"
      : "cases come from .bp, .pds, .c and .i files, SV-COMP's .yml tasks, and the rows of a moped-suite.tsv or .csv";
  return inputError(`no case is found in ${paths.length === 1 ? paths[0] : `these ${paths.length} paths`}`, hint);
}

function noteUnasked(files: SuiteFiles, cases: readonly Case[], skipped: readonly SkippedProperty[]): Diagnostic[] {
  const asked = new Set([...cases.map(({ question }) => question), ...skipped].map(({ model }) => model));
  const unasked = files.models.filter((model) => !asked.has(model) && !isMereSource(model, files));
  if (unasked.length === 0) return [];
  const more = unasked.length > UNASKED_NAMED ? ` and ${formatCount(unasked.length - UNASKED_NAMED)} more` : '';
  return [{ severity: 'note', message: `nothing is expected of ${unasked.slice(0, UNASKED_NAMED).join(', ')}${more}` }];
}
