import { automatonOf, check, type FormulaOptions, type Graph, type Limits } from '@moped/checker';
import { readModel, saturationSteps } from '@moped/checker/inspection';
import type { CheckRequest } from '@moped/cli/arguments';
import { buchiGraph } from '@moped/report';
import { answerTo } from './answers.js';
import { findingsIn } from './findings.js';
import { layOut } from './layout.js';
import { optionsOf, queryOf, sourceOf, type Task } from './task.js';

/** All that takes time. Inputs and outputs are plain data. */
export const JOBS = {
  reading: (task: Task, limits: Limits) => readModel(sourceOf(task), optionsOf(task, limits)),

  findings: findingsIn,

  answer: answerTo,

  graph: (task: Task<CheckRequest>, limits: Limits) =>
    layOut(check(sourceOf(task), queryOf(task), optionsOf(task, limits)).graph as Graph),

  buchi: ({ formula, ltlPrecedence }: { formula: string } & Pick<FormulaOptions, 'ltlPrecedence'>, limits: Limits) =>
    layOut(buchiGraph(automatonOf(formula, { ltlPrecedence, ...limits }))),

  saturation(task: Task<CheckRequest>, limits: Limits) {
    const query = queryOf(task) as Parameters<typeof saturationSteps>[1];
    const { graph, steps } = saturationSteps(sourceOf(task), query, optionsOf(task, limits));
    return { drawing: layOut(graph), steps };
  },
};
