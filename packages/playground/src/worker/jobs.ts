import { automatonOf, check, type FormulaOptions, type Graph, type Limits } from '@moped/checker';
import { readModel, saturationSteps } from '@moped/checker/inspection';
import type { CheckRequest } from '@moped/cli/portable';
import { buchiGraph } from '@moped/report';
import { answerTo } from './answers.js';
import { assertionMarks, deadCodeMarks } from './findings.js';
import { layOut } from './layout.js';
import { withProceduresApart } from './procedures.js';
import { stagesOf } from './stages.js';
import { optionsOf, queryOf, sourceOf, type Task } from './task.js';

const reading = (task: Task, limits: Limits) => readModel(sourceOf(task), optionsOf(task, limits));

/** What the drawings of saturation give in place of an error, since the model has no mistake. */
const ONE_STACK = {
  apology:
    'Saturation and the head graph are about one stack, and this program has threads. Its control flow is under Graphs.',
};

/** All that takes time. Inputs and outputs are plain data. */
export const JOBS = {
  reading,

  assertions: assertionMarks,

  deadCode: deadCodeMarks,

  answer: answerTo,

  graph(task: Task<CheckRequest>, limits: Limits) {
    if (task.request.options.graph === 'heads' && reading(task, limits).hasThreads) return ONE_STACK;
    const { graph, notes } = check(sourceOf(task), queryOf(task), {
      ...optionsOf(task, limits),
      noteFiniteRuns: false,
    });
    return { drawing: layOut(withProceduresApart(graph as Graph)), notes };
  },

  buchi({ formula, ltlPrecedence }: { formula: string } & Pick<FormulaOptions, 'ltlPrecedence'>, limits: Limits) {
    const automaton = automatonOf(formula, { ltlPrecedence, ...limits });
    return { drawing: layOut(buchiGraph(automaton)), notes: automaton.notes };
  },

  saturation(task: Task<CheckRequest>, limits: Limits) {
    if (reading(task, limits).hasThreads) return ONE_STACK;
    const query = queryOf(task) as Parameters<typeof saturationSteps>[1];
    const { graph, steps, notes } = saturationSteps(sourceOf(task), query, optionsOf(task, limits));
    return { graph, stages: stagesOf(graph), steps, notes };
  },
};
