import { cached } from '@moped/system';
import { OUTPUT } from '../library/builtins.js';
import type { Program } from '../lowering/program.js';
import { Part } from '../memory/parts.js';
import { findPart, type Visitor, visitExpression, visitStatement } from '../typing/traversal.js';
import type { CObject, Definition, Expression } from '../typing/tree.js';

/** The sequence of values that a function without a body returns counts as an object that each call writes. */
interface Effects {
  readonly reads: Set<CObject | Definition>;
  readonly writes: Set<CObject | Definition>;
}

/** C fixes the order in which these evaluate their operands. */
const SEQUENCED = new Set(['and', 'or', 'comma', 'conditional']);

/** Finds the expressions that a compiler may evaluate in another order than we do, with another outcome. */
export class EvaluationOrder {
  private readonly ofFunctions = new Map<Definition, Effects>();

  constructor(private readonly program: Program) {}

  /** A part of which one operand changes what another uses. */
  openPartOf(whole: Expression): Expression | undefined {
    return findPart(whole, (part) => {
      if (!('operands' in part) || part.operands.length < 2 || SEQUENCED.has(part.kind)) return false;
      const effects = part.operands.map((operand) =>
        this.effectsOf((visitor) => visitExpression(operand, visitor), true),
      );
      const disturbs = (one: Effects, other: Effects) =>
        [...one.writes].some((each) => other.reads.has(each) || other.writes.has(each));
      return effects.some((one) => effects.some((other) => one !== other && disturbs(one, other)));
    });
  }

  /** Those within the frames of callees are nobody else's concern. */
  private effectsOf(visit: (visitor: Visitor) => void, isOutermost: boolean): Effects {
    const { pointsTo, storage } = this.program;
    const effects: Effects = { reads: new Set(), writes: new Set() };
    const note = (set: Effects['reads'], parts: Iterable<unknown>) => {
      for (const part of parts)
        if (part instanceof Part && (isOutermost || !storage.isInFrame(part.object))) set.add(part.object);
    };
    const called = new Set<Definition>();
    visit({
      expression(part) {
        if (part.kind === 'read' || part.kind === 'assign')
          note(part.kind === 'read' ? effects.reads : effects.writes, pointsTo.partsOf(part.operands[0]));

        if (part.kind !== 'call') return true;
        for (const callee of pointsTo.calleesOf(part))
          if (callee.kind === 'body') called.add(callee.definition);
          else
            for (const operand of part.operands.slice(1))
              if (operand.type.kind === 'pointer') note(effects.writes, pointsTo.targetsOf(operand));
        return true;
      },
    });
    for (const definition of isOutermost ? called : []) {
      for (const callee of pointsTo.calls.get(definition) ?? []) called.add(callee);
      const { reads, writes } = cached(this.ofFunctions, definition, () =>
        this.effectsOf((visitor) => visitStatement(definition.body, visitor), false),
      );
      for (const each of reads) effects.reads.add(each);
      for (const each of writes) effects.writes.add(each);
      const isInput =
        definition.origin === 'input' && definition.result.type.kind !== 'void' && !OUTPUT.test(definition.name);
      if (isInput) effects.writes.add(definition);
    }
    return effects;
  }
}
