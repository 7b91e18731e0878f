import { automatonOfTest, StackMatcher } from '../patterns/matcher.js';
import { and, conjuncts, constant, type Expression, FALSE, reference, TRUE } from '../system/expression.js';
import type { Model } from '../system/model.js';
import type { HeadSet } from '../system/system.js';
import { referencesOf, substitute } from '../system/traversal.js';
import { NONE } from '../tables/none.js';

/**
 * The model with other initial configurations: those of a set. Hidden rules build any stack, and
 * a last one lets the run begin if the stack is in the set.
 */
export function startingFrom(model: Model, set: HeadSet): Model {
  const { system } = model;
  const { controlCount, symbolCount, rules: given } = system;
  // New controls: the builder, and after it a doorway to each old one. New symbols: the start, and the cursor
  // under which the stack grows.
  const [builder, first, cursor] = [controlCount, symbolCount, symbolCount + 1];
  const rules = given.copy();
  const actions = [...system.actions];
  const guardedBy = (conditions: readonly Expression[]) =>
    conditions.length === 0
      ? 0
      : actions.push({ writes: [], constraints: conditions.map((condition) => ({ condition })) }) - 1;
  // The globals are chosen last, so that no frame depends on them.
  const chooseGlobals = actions.push({ writes: system.globals, constraints: [] }) - 1;

  rules.add(builder, first, builder, cursor, NONE, 0, NONE);
  for (let symbol = 0; symbol < symbolCount; symbol++)
    if (model.occurs(symbol, 'below'))
      rules.add(builder, cursor, builder, cursor, symbol, guardedBy(suspendedInvariant(model, symbol)), NONE);
  for (const { control, symbol } of set.heads()) {
    if (model.isHidden(control, symbol) || (symbol !== NONE && !model.occurs(symbol, 'top'))) continue;
    const condition = and([set.conditionAt(control, symbol), model.invariantAt(symbol)]);
    if (condition === FALSE) continue;
    if (symbol === NONE) {
      const ofGlobals = onEmptyStack(condition, model);
      if (ofGlobals !== FALSE)
        rules.add(builder, first, control, NONE, NONE, guardedBy([...conjuncts(ofGlobals)]), NONE);
      continue;
    }
    rules.add(builder, cursor, builder + 1 + control, symbol, NONE, chooseGlobals, NONE);
    rules.add(builder + 1 + control, symbol, control, symbol, NONE, guardedBy([...conjuncts(condition)]), NONE);
  }

  const known = system.scopes.findIndex((scope) => scope.length === 0);
  const scopes = known < 0 ? [...system.scopes, []] : system.scopes;
  const scopeOf = new Int32Array(symbolCount + 2).fill(known < 0 ? system.scopes.length : known);
  scopeOf.set(Array.from({ length: symbolCount }, (_, symbol) => system.scopeOf[symbol]));
  const sizes = { controlCount: 2 * controlCount + 1, symbolCount: symbolCount + 2 };
  return {
    ...model,
    system: {
      ...system,
      ...sizes,
      scopes,
      scopeOf,
      actions,
      rules,
      start: { control: builder, symbol: first },
      initial: TRUE,
    },
    isHidden: (control, symbol) => control >= builder || symbol >= first || model.isHidden(control, symbol),
    controlName: (control) => (control < builder ? model.controlName(control) : '(from)'),
    describeSymbol: (symbol) => (symbol >= first ? { name: '(from)' } : model.describeSymbol(symbol)),
    describeRule: (rule) => (rule < given.count ? model.describeRule(rule) : {}),
    weightOf: (rule) => (rule < given.count ? model.weightOf(rule) : 0n),
    occurs: (symbol, place) => symbol < first && model.occurs(symbol, place),
    appliesWhen: (rule) => (rule < given.count && model.appliesWhen?.(rule)) || TRUE,
  };
}

function onEmptyStack(condition: Expression, model: Model): Expression {
  return substitute(condition, {
    stack: (test) => constant(new StackMatcher(automatonOfTest(test, model)).accepts(0)),
  });
}

/** The part of `enforce` that a frame keeps satisfying while it waits, over its `saved` locals. */
function suspendedInvariant(model: Model, symbol: number): Expression[] {
  return [...conjuncts(model.invariantAt(symbol))]
    .filter((conjunct) => referencesOf(conjunct).every(({ variable }) => !variable.isGlobal))
    .map((conjunct) => substitute(conjunct, { reference: ({ variable }) => reference(variable, 'saved') }));
}
