import { basename } from 'node:path';
import type { SkippedProperty } from '@moped/report';
import { failureOf } from '../../failure.js';
import { type Case, caseOf, unreadable } from './case.js';
import { isC, mayMention, withRegularFile } from './files.js';
import { pathFrom } from './paths.js';
import { checkOfProperty } from './property.js';
import { readTask, SIGN_OF_TASK, type Task, type TaskProperty } from './task-file.js';

/** What one of SV-COMP's tasks adds to a suite. */
export interface TaskCases {
  /** Its program, and the arguments that say how to read it. Missing if we cannot read such a program. */
  readonly program?: { readonly model: string; readonly settings: readonly string[] };
  readonly cases: readonly Case[];
  readonly skipped: readonly SkippedProperty[];
  /** The task's file, and those that it names. */
  readonly files: readonly string[];
}

/** Nothing for a YAML file of another kind, unless the user has named it. */
export function casesInTask(path: string, isNamed: boolean): TaskCases | undefined {
  if (!isNamed && !mayMention(path, SIGN_OF_TASK)) return undefined;
  try {
    const task = withRegularFile(path, (input) => readTask(input, isNamed));
    return task && casesOf(task, path);
  } catch (error) {
    return { cases: [unreadable(path, error)], skipped: [], files: [path] };
  }
}

function casesOf(task: Task, path: string): TaskCases {
  const beside = (file: string) => pathFrom(path, file);
  const inputs = task.inputFiles.map(beside);
  const files = [path, ...inputs, ...task.properties.map(({ file }) => beside(file))];
  const model = inputs.length === 1 ? inputs[0] : path;
  const skip = ({ file, location }: TaskProperty, reason: string): SkippedProperty => ({
    model,
    property: basename(file),
    reason,
    origin: { file: path, line: location.line },
  });
  const obstacle = obstacleIn(task);
  if (obstacle) return { cases: [], skipped: task.properties.map((each) => skip(each, obstacle)), files };

  const settings = [
    ...(task.dataModel ? [`--data-model ${task.dataModel}`] : []),
    ...(isC(model) ? [] : ['--language c']),
  ];
  const cases: Case[] = [];
  const skipped: SkippedProperty[] = [];
  for (const property of task.properties) {
    const found = caseOfProperty(model, settings, property);
    if (found) cases.push(found);
    else skipped.push(skip(property, `the property in ${basename(property.file)} is not checked`));
  }
  return { program: { model, settings }, cases, skipped, files };
}

/** Why none of the task's properties can be checked. */
function obstacleIn({ inputFiles, language }: Task): string | undefined {
  const isInC = language === undefined ? inputFiles.every(isC) : language.toUpperCase() === 'C';
  if (!isInC) return 'the language is not C';
  if (inputFiles.length > 1) return 'the task has several input files';
  return /[*?]/.test(inputFiles[0]) ? 'the input files are given by a pattern' : undefined;
}

function caseOfProperty(model: string, settings: readonly string[], property: TaskProperty): Case | undefined {
  const { file, holds, location } = property;
  try {
    const check = checkOfProperty(pathFrom(location.file, file));
    if (!check) return undefined;
    const verdict = holds === undefined ? undefined : holds === (check.holdsIf === 'YES') ? 'YES' : 'NO';
    return caseOf(model, { arguments: [check.arguments, ...settings].join(' '), verdict, location });
  } catch (error) {
    const [{ message }] = failureOf(error).diagnostics;
    const hint = 'a property file holds a line such as CHECK( init(main()), LTL(G ! overflow) )';
    return caseOf(model, { arguments: '', mistake: { message, hint }, location });
  }
}
