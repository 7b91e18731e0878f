import { type Expression, FALSE, NONE, type Variable } from '@moped/system';
import type * as bp from '../grammar/tree.js';
import { SKIP_ACTION } from './actions.js';
import { Resolver, type Tables } from './resolver.js';
import type { Value } from './values.js';
import type { Frame } from './variables.js';

/** A call, as far as it can be lowered without its callee. */
export interface CallMeaning {
  readonly phrase: bp.Phrase;
  readonly callee: bp.Identifier;
  readonly values: readonly Value[];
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
  /** Of `assert`, where it fails. Of `enforce`, what it demands. */
  readonly condition: Expression;
  readonly call: CallMeaning | undefined;
}

interface Memo {
  readonly meaning: Meaning;
  readonly used: readonly Variable[] | undefined;
  /** The last frame in which it was found to hold. */
  frame: Frame;
}

function meaning(action: number, otherwise = NONE, condition = FALSE, call?: CallMeaning): Meaning {
  return { action, otherwise, condition, call };
}

const NOTHING = meaning(SKIP_ACTION);

/** Lowers phrases. A repeated one is lowered again only where its names mean other variables. */
export class Meanings {
  /** By phrase. */
  private readonly memos: (Memo | undefined)[] = [];

  constructor(private readonly tables: Tables) {}

  of(occurrence: bp.Occurrence, frame: Frame): Meaning {
    const memo = this.memos[occurrence.phrase.id];
    return memo?.frame === frame ? memo.meaning : this.inNewFrame(occurrence, frame, memo);
  }

  private inNewFrame(occurrence: bp.Occurrence, frame: Frame, memo: Memo | undefined): Meaning {
    if (memo?.used?.every((variable) => this.tables.variables.lookUp(variable.name, frame) === variable)) {
      memo.frame = frame;
      return memo.meaning;
    }
    const { phrase } = occurrence;
    const resolver = new Resolver(this.tables, frame, occurrence);
    const made = this.lower(phrase, phrase.command, resolver, frame);
    while (this.memos.length <= phrase.id) this.memos.push(undefined);
    if (!resolver.hasFailed) this.memos[phrase.id] = { meaning: made, used: resolver.used, frame };
    return made;
  }

  private lower(phrase: bp.Phrase, command: bp.Command, resolver: Resolver, frame: Frame): Meaning {
    const { actions, variables } = this.tables;
    switch (command.kind) {
      case 'decl':
        return command.initialiser ? this.lower(phrase, command.initialiser, resolver, frame) : NOTHING;
      case 'assign':
        return meaning(this.assignment(command, resolver));
      case 'dead':
        return meaning(actions.numberOf(present(resolver.targets(command.targets)), []));
      case 'constrain':
        resolver.used = undefined;
        return meaning(this.freeChange(resolver.canHold(command.condition, 'primes'), frame));
      case 'enforce':
        return meaning(SKIP_ACTION, NONE, resolver.canHold(command.condition));
      case 'test':
      case 'assume':
      case 'assert': {
        const value = resolver.value(command.condition, 'stack tests');
        const failure = actions.values.canBeFalse(value);
        const otherwise = command.kind === 'test' ? actions.guard(failure) : NONE;
        return meaning(actions.guard(actions.values.canBeTrue(value)), otherwise, failure);
      }
      case 'goto':
        return NOTHING;
    }
    const values = resolver.values(command.values);
    if (command.kind === 'print') return NOTHING;
    if (command.kind === 'call') {
      const { callee } = command;
      const targets = resolver.targets(command.targets);
      return meaning(NONE, NONE, FALSE, { phrase, callee, values, targets, entry: NONE, enter: NONE, resume: NONE });
    }
    const results = variables.results.slice(0, values.length);
    return meaning(actions.numberOf(results, actions.assignments(results, values)));
  }

  private assignment(assignment: bp.Assignment, resolver: Resolver): number {
    const { actions } = this.tables;
    const targets = resolver.targets(assignment.targets);
    const values = resolver.assignedValues(assignment);
    const demands = assignment.constraint ? actions.demands(resolver.canHold(assignment.constraint, 'primes')) : [];
    return values
      ? actions.numberOf(present(targets), actions.assignments(targets, values).concat(demands))
      : SKIP_ACTION;
  }

  /** `constrain e;` lets every visible variable change, except those that `e` says keep their value. */
  private freeChange(condition: Expression, frame: Frame): number {
    const { actions, variables } = this.tables;
    const writes = new Set(variables.visibleIn(frame));
    const constraints = actions.demands(condition).filter(({ condition: part }) => {
      const kept = keptBy(part);
      if (kept) writes.delete(kept);
      return !kept;
    });
    return actions.numberOf([...writes], constraints);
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
