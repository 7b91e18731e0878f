import { type Action, type Expression, FALSE, NONE, SKIP, type Variable, variablesOf } from '@moped/system';
import type * as bp from '../grammar/tree.js';
import { isWanted, lazily, SKIP_ACTION } from './actions.js';
import { Resolver, type Tables } from './resolver.js';
import type { Value } from './values.js';
import type { Frame } from './variables.js';

/** A call, as far as it can be lowered without its callee. */
export interface CallMeaning {
  readonly phrase: bp.Phrase;
  readonly callee: bp.Identifier;
  readonly valueCount: number;
  readonly values: () => readonly Value[];
  readonly targets: readonly (Variable | undefined)[];
  /** The callee's first symbol, and the actions of the push and of the return point. NONE until calls are linked. */
  entry: number;
  enter: number;
  resume: number;
}

/** What a phrase does, `enforce` aside. */
export interface Meaning {
  /** The action that leads on; NONE if it can never be taken. */
  readonly action: number;
  /** Of a test, the action that takes the other branch. */
  readonly otherwise: number;
  /** Of `assert`, where it fails. */
  readonly condition: Expression;
  readonly call: CallMeaning | undefined;
}

/** A part of what `enforce` demands. */
export interface Demand {
  /** At least those that the condition has. */
  readonly variables: readonly Variable[];
  condition(): Expression;
}

function meaning(action: number, otherwise = NONE, condition = FALSE, call?: CallMeaning): Meaning {
  return { action, otherwise, condition, call };
}

const NOTHING = meaning(SKIP_ACTION);

/** Lowers phrases: a shared one once, and one that can wait not before its action is needed. */
export class Meanings {
  /** By phrase. */
  private readonly shared: (Meaning | undefined)[] = [];

  constructor(private readonly tables: Tables) {}

  of(occurrence: bp.Occurrence, frame: Frame): Meaning {
    const { id } = occurrence.phrase;
    if (id === undefined) return this.lower(occurrence, frame);
    while (this.shared.length <= id) this.shared.push(undefined);
    this.shared[id] ??= this.lower(occurrence, frame);
    return this.shared[id];
  }

  /** Of an `enforce`. */
  demandsOf({ phrase }: bp.Occurrence, frame: Frame): () => readonly Demand[] {
    const conditionOf = ({ command }: bp.Phrase) =>
      new Resolver(this.tables, frame).canHold((command as { condition: bp.Formula }).condition);
    if (phrase.canWait)
      return () =>
        (phrase.conjuncts?.() ?? []).map((part) => ({
          variables: this.variablesOf(part, frame),
          condition: () => conditionOf(part),
        }));
    const condition = conditionOf(phrase);
    return () => [{ variables: variablesOf(condition), condition: () => condition }];
  }

  private lower({ phrase }: bp.Occurrence, frame: Frame): Meaning {
    const { actions } = this.tables;
    const { verb, canWait } = phrase;
    if (verb === 'goto' || (verb === 'print' && canWait)) return NOTHING;
    if (canWait && verb !== 'call') {
      const lowered = lazily(() => this.actionsOf(phrase.command, frame));
      const variables = lazily(() => this.variablesOf(phrase, frame));
      const deferred = (which: 0 | 1) =>
        actions.defer((wanted) => (isWanted(variables, wanted) ? lowered()[which] : SKIP));
      return meaning(deferred(0), verb === 'test' ? deferred(1) : NONE);
    }
    const command = (phrase.command.kind === 'decl' && phrase.command.initialiser) || phrase.command;
    if (command.kind === 'call') return meaning(NONE, NONE, FALSE, this.call(phrase, command, frame));
    const [action, otherwise, failure] = this.actionsOf(command, frame);
    return meaning(actions.numberOf(action), verb === 'test' ? actions.numberOf(otherwise) : NONE, failure);
  }

  private variablesOf(phrase: bp.Phrase, frame: Frame): Variable[] {
    const { variables } = this.tables;
    const named = (phrase.names?.() ?? []).map((name) => variables.lookUp(name, frame) as Variable);
    return phrase.verb === 'return' ? named.concat(variables.results) : named;
  }

  private call(phrase: bp.Phrase, command: bp.Call, frame: Frame): CallMeaning {
    const resolver = new Resolver(this.tables, frame);
    const values = lazily(() => resolver.values(command.values));
    if (!phrase.canWait) values();
    const targets = resolver.targets(command.targets);
    const valueCount = command.values.length;
    return { phrase, callee: command.callee, valueCount, values, targets, entry: NONE, enter: NONE, resume: NONE };
  }

  /** The action that leads on. Of a condition, also the one for where it fails, and that failure. */
  private actionsOf(command: bp.Command, frame: Frame): [action: Action, otherwise: Action, failure: Expression] {
    const { actions } = this.tables;
    const resolver = new Resolver(this.tables, frame);
    if (command.kind !== 'test' && command.kind !== 'assume' && command.kind !== 'assert')
      return [this.change(command, resolver, frame), SKIP, FALSE];
    const value = resolver.value(command.condition, 'stack tests');
    const failure = command.kind === 'assume' ? FALSE : actions.values.canBeFalse(value);
    return [
      actions.guard(actions.values.canBeTrue(value)),
      command.kind === 'test' ? actions.guard(failure) : SKIP,
      failure,
    ];
  }

  private change(command: bp.Command, resolver: Resolver, frame: Frame): Action {
    const { actions, variables } = this.tables;
    if (command.kind === 'assign') return this.assignment(command, resolver);
    if (command.kind === 'dead') return { writes: present(resolver.targets(command.targets)), constraints: [] };
    if (command.kind === 'constrain') return this.freeChange(resolver.canHold(command.condition, 'primes'), frame);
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

  /** `constrain e;` lets every visible variable change, except those that `e` says keep their value. */
  private freeChange(condition: Expression, frame: Frame): Action {
    const { actions, variables } = this.tables;
    const writes = new Set(variables.visibleIn(frame));
    const constraints = actions.demands(condition).filter(({ condition: part }) => {
      const kept = keptBy(part);
      if (kept) writes.delete(kept);
      return !kept;
    });
    return { writes: [...writes], constraints };
  }
}

export function present(targets: readonly (Variable | undefined)[]): Variable[] {
  return targets.filter((target) => target !== undefined);
}

/** The `x` of `x = 'x` or `'x = x`. */
function keptBy(part: Expression): Variable | undefined {
  if (part.kind !== 'not' || part.operand.kind !== 'xor' || part.operand.operands.length !== 2) return undefined;
  const [left, right] = part.operand.operands;
  const isKept =
    left.kind === 'variable' && right.kind === 'variable' && left.variable === right.variable && left !== right;
  return isKept ? left.variable : undefined;
}
