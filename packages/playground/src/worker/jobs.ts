import { automatonOf, check, type FormulaOptions, type Graph, InputError, type Limits } from '@moped/checker';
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

const ONE_STACK =
  'Saturation and the head graph are about one stack, and this program has threads. Its control flow is under Graphs.';

/** The checker refuses these drawings for threads. That gets an apology in place of an error, since the model has no mistake. */
function forOneStack<Output>(draw: (task: Task<CheckRequest>, limits: Limits) => Output) {
  return (task: Task<CheckRequest>, limits: Limits) => {
    try {
      return draw(task, limits);
    } catch (error) {
      if (error instanceof InputError && reading(task, limits).hasThreads) return { apology: ONE_STACK };
      throw error;
    }
  };
}

function graphOf(task: Task<CheckRequest>, limits: Limits) {
  const { graph, notes } = check(sourceOf(task), queryOf(task), { ...optionsOf(task, limits), noteFiniteRuns: false });
  return { drawing: layOut(withProceduresApart(graph as Graph)), notes };
}

/** All that takes time. Inputs and outputs are plain data. */
export const JOBS = {
  reading,

  assertions: assertionMarks,

  deadCode: deadCodeMarks,

  answer: answerTo,

  flow: graphOf,

  heads: forOneStack(graphOf),

  buchi({ formula, ltlPrecedence }: { formula: string } & Pick<FormulaOptions, 'ltlPrecedence'>, limits: Limits) {
    const automaton = automatonOf(formula, { ltlPrecedence, ...limits });
    return { drawing: layOut(buchiGraph(automaton)), notes: automaton.notes };
  },

  saturation: forOneStack((task, limits) => {
    const query = queryOf(task) as Parameters<typeof saturationSteps>[1];
    const { graph, steps, notes } = saturationSteps(sourceOf(task), query, optionsOf(task, limits));
    return { graph, stages: stagesOf(graph), steps, notes };
  }),
};
