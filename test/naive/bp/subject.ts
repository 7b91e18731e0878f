import type { Random } from '../random.js';
import { type Proposition, proposition } from '../semantics/formulas.js';
import { subtrees } from '../semantics/trees.js';
import { conditionProposition, type Subject } from '../subject.js';
import { canHold } from './evaluate.js';
import { randomExpression, variable } from './generate-expressions.js';
import { ProgramMeaning } from './meaning.js';
import { printProgram } from './print.js';
import { printExpression } from './print-expressions.js';
import { type Program, scopeOf, statementsIn } from './tree.js';

function randomCondition(random: Random, program: Program): Proposition {
  const globals = program.globals.map(({ name }) => name);
  const names = [...globals, ...(random.chance(0.5) ? scopeOf(random.pick(program.procedures)) : [])];
  const leaves = names.map((name) => variable(name));
  const condition = randomExpression(random, leaves, random.between(0, 1), 0);
  const locals = subtrees(condition)
    .flatMap((each) => (each.op === 'variable' ? [each.name] : []))
    .filter((name) => !globals.includes(name));
  const text = printExpression(condition, random);
  // A name in braces is a proposition as it stands.
  const braced = condition.op === 'variable' && text.startsWith('{') ? text : `{${text}}`;
  return conditionProposition(braced, locals, ({ state, stack }) =>
    canHold(condition, { now: { ...state.globals, ...stack.top?.locals } }),
  );
}

export function programSubject(program: Program, spelling: Random): Subject {
  const listing = printProgram(program, spelling);
  const labels = program.procedures.flatMap(({ name, body }) =>
    statementsIn(body)
      .flatMap((statement) => statement.labels)
      .filter((label) => !/^\d/.test(label))
      .map((label) => (spelling.chance(0.5) ? label : `${name}:${label}`)),
  );
  const names = labels.map((label) => proposition(label, ({ stack }) => !!stack.top?.names.includes(label)));
  return {
    language: 'bp',
    text: listing.text,
    model: new ProgramMeaning(program, listing),
    targets: names,
    names,
    frameNames: [...program.procedures.flatMap(({ name }) => [name, name, name]), ...labels],
    condition: (random) => randomCondition(random, program),
  };
}
