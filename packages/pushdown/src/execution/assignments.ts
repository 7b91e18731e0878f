import {
  type Action,
  type Alternative,
  type ArrayUpdate,
  and,
  type Constraint,
  conjuncts,
  constant,
  type Expression,
  not,
  type Reference,
  referencesOf,
  type Term,
  TRUE,
  type Variable,
} from '@moped/system';

interface Written {
  readonly target: Reference;
  readonly alternatives: readonly Alternative[];
}

export interface Assignment extends Written {
  /** The conjunct that says so. */
  readonly condition: Expression;
}

/** A rule's constraints, read as a program would run them. */
export interface Reading {
  /** Over the values before the rule. */
  readonly guards: Expression[];
  readonly assignments: Assignment[];
  readonly updates: ArrayUpdate[];
  /** The others, which relate later values in some other way. */
  readonly relations: Expression[];
}

/** `isOpen` tells the values that the rule decides from those that it finds. */
export function readConstraints(
  constraints: readonly Constraint[],
  isOpen: (mentioned: Reference) => boolean,
): Reading {
  const reading: Reading = { guards: [], assignments: [], updates: [], relations: [] };
  const assigned = { current: new Set<Variable>(), next: new Set<Variable>(), saved: new Set<Variable>() };
  for (const { condition, update } of constraints) {
    if (update && !reading.updates.includes(update)) reading.updates.push(update);
    for (const part of update ? [] : conjuncts(condition)) {
      const assignment = isEarlier(part) ? undefined : assignmentIn(part);
      const { variable, copy } = assignment?.target ?? {};
      if (isEarlier(part)) reading.guards.push(part);
      else if (assignment && variable && copy && isOpen(assignment.target) && !assigned[copy].has(variable)) {
        assigned[copy].add(variable);
        reading.assignments.push({ ...assignment, condition: part });
      } else reading.relations.push(part);
    }
  }
  return reading;
}

function isEarlier(node: Expression | Term): boolean {
  return referencesOf(node).every(({ copy }) => copy === 'current');
}

function isLater(node: Expression | Term): node is Reference {
  return node.kind === 'variable' && node.copy !== 'current';
}

/** It recognises `x' = t`, `b' <=> c`, `b'` and `!b'`, and disjunctions of those under guards. */
function assignmentIn(condition: Expression): Written | undefined {
  if (condition.kind !== 'or') return plainAssignmentIn(condition);
  const cases = condition.operands.map((operand) => {
    const parts = [...conjuncts(operand)];
    const later = parts.filter((part) => !isEarlier(part));
    if (later.length !== 1) return undefined;
    const guard = and(parts.filter(isEarlier));
    const inner = assignmentIn(later[0]);
    const alternatives = inner?.alternatives.map((each) => ({ ...each, guard: and([guard, each.guard]) })) ?? [];
    return inner && { ...inner, alternatives };
  });
  const target = cases[0]?.target;
  if (!target || cases.some((each) => each?.target.variable !== target.variable || each.target.copy !== target.copy))
    return undefined;
  return { target, alternatives: cases.flatMap((each) => (each as Written).alternatives) };
}

function plainAssignmentIn(condition: Expression): Written | undefined {
  const isNegated = condition.kind === 'not';
  const core = isNegated ? condition.operand : condition;
  if (isLater(core)) return { target: core, alternatives: [{ guard: TRUE, value: constant(!isNegated) }] };
  const isEquation = core.kind === 'compare' && core.operator === '=' && !isNegated;
  const sides = isEquation ? [core.left, core.right] : core.kind === 'xor' ? core.operands : [];
  const [target, source] = isLater(sides[0] ?? TRUE) ? sides : sides.toReversed();
  if (sides.length !== 2 || !isLater(target) || !isEarlier(source)) return undefined;
  return {
    target,
    alternatives: [{ guard: TRUE, value: isEquation || isNegated ? source : not(source as Expression) }],
  };
}

/** The same without a rule, which would tell more values to be open than the action says. */
export function readAction({ writes, constraints }: Action): Reading {
  const open = new Set([...writes, ...constraints.flatMap(({ defines }) => defines?.variable ?? [])]);
  return readConstraints(constraints, ({ variable }) => open.has(variable));
}

/** Is it plain that the term is a value of an unsigned integer with so many bits? */
export function alwaysFits(term: Term, bits: number): boolean {
  if (term.kind === 'wrap') return !term.isSigned && term.bits <= bits;
  if (term.kind === 'number') return term.value >= 0n && term.value >> BigInt(bits) === 0n;
  return (variableIn(term)?.bits ?? Number.POSITIVE_INFINITY) <= bits;
}

/** The variable that a term is, or the first of the elements that it selects from. */
export function variableIn(term: Term): Variable | undefined {
  return term.kind === 'variable' ? term.variable : term.kind === 'element' ? term.elements[0] : undefined;
}
