import { isDeepStrictEqual } from 'node:util';
import type { Random } from '../random.js';
import type { Configuration } from '../semantics/configurations.js';
import { type Proposition, proposition } from '../semantics/formulas.js';
import { subtrees } from '../semantics/trees.js';
import { conditionProposition, type Features, type Subject } from '../subject.js';
import { canHold } from './evaluate.js';
import { randomExpression, variable } from './generate-expressions.js';
import { TypedExpressions, typesOf } from './generate-typed-expressions.js';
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

/** Over the variables that have one type throughout the program. */
function randomTypedCondition(random: Random, program: Program): Proposition {
  const isHidden = (name: string) => program.procedures.some((each) => scopeOf(each).includes(name));
  const globals = program.globals.filter(({ name }) => !isHidden(name)).map(({ name, type }) => [name, type]);
  const locals = Object.entries(typesOf(random.pick(program.procedures))).filter(
    ([name, type]) =>
      name !== 'g' &&
      program.procedures.every((each) => !scopeOf(each).includes(name) || isDeepStrictEqual(each.types[name], type)),
  );
  const condition = new TypedExpressions(random, Object.fromEntries([...globals, ...locals])).condition(1);
  const text = `{${printExpression(condition, random)}}`;
  const read = locals.map(([name]) => name).filter((name) => new RegExp(`\\b${name}\\b`).test(text));
  return conditionProposition(text, read, ({ state, stack }) =>
    canHold(condition, { now: { ...state.globals, ...stack.top?.locals } }),
  );
}

function eventsOf(model: ProgramMeaning): Proposition[] {
  return model.program.procedures.flatMap((procedure) => {
    const runs = (at: Configuration) => model.placeAt(at)?.procedure === procedure;
    return [
      proposition(`call(${procedure.name})`, (at) => runs(at) && model.isNew(at)),
      proposition(`return(${procedure.name})`, (at) => runs(at) && model.returns(at)),
    ];
  });
}

export function programSubject(program: Program, spelling: Random, { events }: Features = {}): Subject {
  const listing = printProgram(program, spelling);
  const labels = program.procedures.flatMap(({ name, body }) =>
    statementsIn(body)
      .flatMap((statement) => statement.labels)
      .filter((label) => !/^\d/.test(label))
      .map((label) => (spelling.chance(0.5) ? label : `${name}:${label}`)),
  );
  const names = labels.map((label) => proposition(label, ({ stack }) => !!stack.top?.names.includes(label)));
  const model = new ProgramMeaning(program, listing, events);
  if (events) names.push(...eventsOf(model));
  return {
    language: 'bp',
    text: listing.text,
    model,
    targets: names,
    names,
    frameNames: [...program.procedures.flatMap(({ name }) => [name, name, name]), ...labels],
    condition: (random) => (program.procedures[0].types ? randomTypedCondition : randomCondition)(random, program),
  };
}
