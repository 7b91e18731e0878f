import { type Action, type Expression, FALSE, SKIP, type Variable } from '@moped/system';
import type * as bp from '../grammar/tree.js';
import type { Failure } from '../integers/outcomes.js';
import { Resolver, type Tables } from './resolver.js';
import type { Frame } from './variables.js';

/** What a command other than a call or a `goto` does. */
export interface Meaning {
  /** The action that leads on. */
  readonly action: Action;
  /** Of a test, the action that takes the other branch. */
  readonly otherwise: Action;
  /** Of `assert`, where it fails. */
  readonly failure: Expression;
  /** What it takes for granted. */
  readonly implicit?: readonly Failure[];
}

/** Lowers commands that speak of Boolean scalars only. */
export class Meanings {
  constructor(private readonly tables: Tables) {}

  of(command: bp.Command, frame: Frame): Meaning {
    const { actions } = this.tables;
    const resolver = new Resolver(this.tables, frame);
    resolver.allowsTwins = ['assign', 'test', 'assume', 'constrain'].includes(command.kind);
    if (command.kind !== 'test' && command.kind !== 'assume' && command.kind !== 'assert')
      return { action: this.change(command, resolver, frame), otherwise: SKIP, failure: FALSE };
    const value = resolver.value(command.condition, 'stack tests');
    const failure = command.kind === 'assume' ? FALSE : actions.values.canBeFalse(value);
    const otherwise = command.kind === 'test' ? actions.guard(failure) : SKIP;
    return { action: actions.guard(actions.values.canBeTrue(value)), otherwise, failure };
  }

  private change(command: bp.Command, resolver: Resolver, frame: Frame): Action {
    const { actions, variables } = this.tables;
    if (command.kind === 'assign') return this.assignment(command, resolver);
    if (command.kind === 'dead') return { writes: present(resolver.targets(command.targets)), constraints: [] };
    if (command.kind === 'constrain')
      return freeChange(resolver.canHold(command.condition, 'primes'), frame, this.tables);
    const values = 'values' in command ? resolver.values(command.values) : [];
    const results = command.kind === 'return' ? variables.results.slice(0, values.length) : [];
    return { writes: results, constraints: actions.assignments(results, values) };
  }

  private assignment(assignment: bp.Assignment, resolver: Resolver): Action {
    const { actions } = this.tables;
    const targets = resolver.targets(assignment.targets);
    const values = resolver.assignedValues(assignment);
    const demands = assignment.constraint ? actions.demands(resolver.canHold(assignment.constraint, 'primes')) : [];
    return values
      ? { writes: present(targets), constraints: actions.assignments(targets, values).concat(demands) }
      : SKIP;
  }
}

/** `constrain e;` lets every visible variable change, except those that `e` says keep their value. */
export function freeChange(condition: Expression, frame: Frame, { actions, variables }: Tables): Action {
  const writes = new Set(variables.visibleIn(frame));
  const constraints = actions.demands(condition).filter(({ condition: part }) => {
    const kept = keptBy(part);
    if (kept) writes.delete(kept);
    return !kept;
  });
  return { writes: [...writes], constraints };
}

export function present(targets: readonly (Variable | undefined)[]): Variable[] {
  return targets.filter((target) => target !== undefined);
}

/** The `x` of `x = 'x` or `'x = x`. */
function keptBy(part: Expression): Variable | undefined {
  const isEquivalence = part.kind === 'not' && part.operand.kind === 'xor';
  const isEquation = part.kind === 'compare' && part.operator === '=';
  const [left, right, more] = isEquivalence ? part.operand.operands : isEquation ? [part.left, part.right] : [];
  const isKept =
    !more &&
    left?.kind === 'variable' &&
    right.kind === 'variable' &&
    left.variable === right.variable &&
    left !== right;
  return isKept ? left.variable : undefined;
}
