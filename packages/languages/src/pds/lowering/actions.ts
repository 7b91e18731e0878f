import {
  type Action,
  type Constraint,
  type Copy,
  cached,
  conjuncts,
  type Expression,
  keptBy,
  type Reference,
  referencesOf,
  SKIP,
  type Variable,
} from '@moped/system';
import { Sharing } from './sharing.js';

/** The variables that a rule could keep, each with the copy that holds its value afterwards. */
export type Keepable = ReadonlyMap<Variable, Copy>;

/** Turns relations, which keep nothing unless they say so, into actions, which say only what changes. */
export class ActionTable {
  readonly all: Action[] = [SKIP];
  private readonly numbers = new Map([['|', 0]]);
  private readonly sharing = new Sharing();

  /** Variables outside `keepable` that an action keeps by default stay kept. */
  intern(relation: Expression, keepable: Keepable): number {
    const kept = new Set<Variable>();
    const conditions = new Set<Expression>();
    for (const conjunct of conjuncts(relation)) {
      const later = keptBy(conjunct);
      if (later && later.copy === keepable.get(later.variable)) kept.add(later.variable);
      else conditions.add(this.sharing.share(conjunct));
    }
    const writes = [...keepable.keys()].filter((variable) => !kept.has(variable));
    const isKept = ({ variable, copy }: Reference) => kept.has(variable) && keepable.get(variable) === copy;
    const constraints = constraintsOf([...conditions], isKept);
    const written = writes.map((variable) => this.sharing.numberOf(variable));
    const key = `${written}|${constraints.map(({ condition, defines }) => this.sharing.numberOf(condition) + (defines ? '=' : ''))}`;
    return cached(this.numbers, key, () => this.all.push({ writes, constraints }) - 1);
  }
}

/** An assignment can be dropped only if no other constraint speaks of its target. */
function constraintsOf(conditions: readonly Expression[], isKept: (later: Reference) => boolean): Constraint[] {
  const mentions = { next: new Map<Variable, number>(), saved: new Map<Variable, number>() };
  for (const condition of conditions)
    for (const { variable, copy } of referencesOf(condition))
      if (copy !== 'current') mentions[copy].set(variable, (mentions[copy].get(variable) ?? 0) + 1);
  return conditions.map((condition) => {
    const defines = assignedBy(condition);
    const isSole = defines && defines.copy !== 'current' && mentions[defines.copy].get(defines.variable) === 1;
    return isSole && !isKept(defines) ? { condition, defines } : { condition };
  });
}

/** The one later value in a condition, if some choice of it always satisfies the condition. */
function assignedBy(condition: Expression): Reference | undefined {
  const later = referencesOf(condition).filter(({ copy }) => copy !== 'current');
  if (later.length !== 1) return undefined;
  const [target] = later;
  if (condition.kind === 'compare') {
    const { operator, left, right } = condition;
    const value = operator !== '=' ? undefined : left === target ? right : right === target ? left : undefined;
    if (value?.kind === 'number') return value.value >> BigInt(target.variable.bits) === 0n ? target : undefined;
    const fits = value?.kind === 'variable' && value !== target && value.variable.bits <= target.variable.bits;
    return fits ? target : undefined;
  }
  const positive = condition.kind === 'not' ? condition.operand : condition;
  const operands = positive.kind === 'xor' ? positive.operands : [positive];
  const others = operands.filter((operand) => operand !== target);
  const isFree = others.length === operands.length - 1 && !others.some((other) => referencesOf(other).includes(target));
  return isFree ? target : undefined;
}
