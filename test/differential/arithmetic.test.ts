import { isTrue } from '../naive/pds/evaluate.js';
import { GLOBAL_NAMES, randomVariables, visible } from '../naive/pds/generate.js';
import { conjunction, Expressions, elementsOf, pinned } from '../naive/pds/generate-expressions.js';
import { systemSubject } from '../naive/pds/subject.js';
import { cellsOf, type Expression, operation, type System } from '../naive/pds/tree.js';
import type { Random } from '../naive/random.js';
import { valuations } from '../naive/semantics/values.js';
import { differential } from './campaign.js';
import { reachQuestion } from './questions.js';

/**
 * A system that compares a large expression with its truth table: `wrong` is reachable if they ever differ, and `right`
 * by a path through some rows of the table, which makes the checker's interpreter evaluate the expression too.
 */
function truthTableSystem(random: Random): System {
  const globals = randomVariables(random, GLOBAL_NAMES, 6);
  const variables = visible(globals, [], 0);
  const expressions = new Expressions(random, variables);
  const expression = random.chance(0.5) ? expressions.comparison(3) : expressions.condition(3);
  const elements = variables.flatMap((variable) => elementsOf(variable).map((element) => ({ variable, element })));
  const cells = cellsOf(globals);
  const rows = valuations(cells).map((values) => ({
    values: elements.map(({ variable, element }, index) => pinned(variable, element, values[cells[index].name])),
    result: isTrue(expression, { globals: [values], frames: [] }) ? expression : operation('!', expression),
  }));
  const table = rows
    .filter(({ result }) => result === expression)
    .reduce<Expression>((rest, row) => operation('|', rest, conjunction(row.values)), { op: 'boolean', value: false });

  const path = ['s0', 's1', 's2', 's3', 'right'];
  const rule = (left: string, right: string, condition: Expression) => ({
    from: 'p',
    left,
    to: 'p',
    right: [right],
    condition,
  });
  const visits = path.slice(1).map((symbol, index) => {
    const { values, result } = random.pick(rows);
    return rule(path[index], symbol, conjunction([...values, result]));
  });
  return {
    controls: ['p'],
    globals,
    groups: [{ symbols: [...path, 'wrong'], locals: [] }],
    initial: { control: 'p', symbols: ['s0'] },
    atoms: [],
    rules: [...visits, rule('s0', 'wrong', operation('^', expression, table))],
    rewritings: [],
  };
}

differential('expressions against their truth tables', {
  models: 50,
  questionsPerModel: 2,
  subject: (random) => systemSubject(truthTableSystem(random), random),
  question: (random, subject) => reachQuestion(random, subject, random.pick(subject.targets.slice(-2))),
});
