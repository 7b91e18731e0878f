import type { Assignment, Call, Declaration, Formula, Identifier, Target, VariableUse } from './tree.js';

/**
 * `decl x, y := a, b` is one declaration, and `decl x := a, y, z := b` is three. The grammar reads `y` and `z` as
 * values of the right side before them. Undefined if the text has neither form.
 */
export function separateDeclarations(
  first: readonly Identifier[],
  sides: readonly (Assignment | Call)[],
): Declaration[] | undefined {
  const [side] = sides;
  const goesOn = first.length === 1 && side?.kind === 'assign' && namesAfter(side)?.length;
  if (sides.length <= 1 && !goesOn) return [{ kind: 'decl', targets: first, initialiser: side }];

  const declarations: Declaration[] = [];
  const declare = (targets: readonly Identifier[], initialiser?: Assignment | Call) => {
    if (targets.length > 0) declarations.push({ kind: 'decl', targets, initialiser });
  };
  let names = first;
  for (const each of sides) {
    const following = each.kind === 'call' ? [] : namesAfter(each);
    if (names.length === 0 || !following) return undefined;
    const targets = names.slice(-1);
    declare(names.slice(0, -1));
    declare(targets, each.kind === 'call' ? { ...each, targets } : assignmentOf(targets, [each.values[0]]));
    names = following;
  }
  declare(names);
  return declarations;
}

function namesAfter({ values, constraint }: Assignment): readonly Identifier[] | undefined {
  const rest = values.slice(1);
  const isName = (value: Formula): value is VariableUse =>
    value.kind === 'variable' && !value.isPrimed && value.operands.length === 0;
  return !constraint && rest.every(isName) ? rest : undefined;
}

/** An assignment of nothing but one call is that call, which may have several results. */
export function assignmentOf(
  targets: readonly Target[],
  values: readonly Formula[],
  constraint?: Formula,
): Assignment | Call {
  const [value] = values;
  if (values.length > 1 || constraint || value.kind !== 'call') return { kind: 'assign', targets, values, constraint };
  return { kind: 'call', targets, callee: value.callee, values: value.operands, end: value.end };
}
