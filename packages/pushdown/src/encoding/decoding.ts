import { type Bdd, FALSE, TRUE } from '@moped/bdd';
import {
  and,
  type Copy,
  cached,
  constant,
  type Expression,
  LIMITS,
  not,
  or,
  reference,
  type Variable,
} from '@moped/system';
import type { EncodedSystem } from './encoded-system.js';
import { type Role, roleOf } from './layout.js';

/** Whatever reads an expression recurses over its nesting, and a node as a choice nests two deep. */
const MAX_NESTED_CHOICES = LIMITS.nesting / 2;

/** By the node at which paths leave a band of levels, the condition for taking one of them. None leads to FALSE. */
type Exits = ReadonlyMap<Bdd, Expression>;

/** Turns diagrams over `current` variables back into expressions, for systems without liveness and with slots by name. */
export class Decoder {
  private readonly decoded = new Map<Bdd, Expression>();
  private readonly choices = new Map<Bdd, Expression>();
  private readonly exitsByHeight: Map<Bdd, Exits>[] = [];

  constructor(
    private readonly encoded: EncodedSystem,
    private readonly copy: Copy,
    /** Where a diagram has other copies too, this gives each a variable of its own. */
    private readonly standIn = (variable: Variable, _role: Role) => variable,
  ) {}

  /** Equal diagrams give one object, so there must be no safe point between calls. */
  decode(set: Bdd): Expression {
    if (isConstant(set)) return constant(set === TRUE);
    return cached(this.decoded, set, () => {
      const { bdd, layout } = this.encoded;
      const isShallow = layout.allSlots.length <= MAX_NESTED_CHOICES || bdd.support(set).length <= MAX_NESTED_CHOICES;
      if (isShallow) return this.choiceAt(set);
      return this.exitsOf(set, 32 - Math.clz32(bdd.variableCount)).get(TRUE) as Expression;
    });
  }

  private choiceAt(node: Bdd): Expression {
    if (isConstant(node)) return constant(node === TRUE);
    return cached(this.choices, node, () => {
      const { bdd } = this.encoded;
      const test = this.testAt(node);
      const [high, low] = [this.choiceAt(bdd.high(node)), this.choiceAt(bdd.low(node))];
      if (high === constant(true)) return or([test, low]);
      return low === constant(true) ? or([not(test), high]) : or([and([test, high]), and([not(test), low])]);
    });
  }

  /** Out of the band of 2^height levels that holds the node. Joining half bands keeps the nesting logarithmic. */
  private exitsOf(node: Bdd, height: number): Exits {
    const { bdd, meter } = this.encoded;
    if (height === 0) {
      const test = this.testAt(node);
      const exits = new Map([[bdd.high(node), test]]).set(bdd.low(node), not(test));
      exits.delete(FALSE);
      return exits;
    }
    this.exitsByHeight[height] ??= new Map();
    return cached(this.exitsByHeight[height], node, () => {
      meter.poll();
      const bandOf = (inner: Bdd) => bdd.levelOf(bdd.topVariable(inner)) >> height;
      const ways = new Map<Bdd, Expression[]>();
      for (const [middle, toMiddle] of this.exitsOf(node, height - 1)) {
        if (middle === TRUE || bandOf(middle) !== bandOf(node)) cached(ways, middle, () => []).push(toMiddle);
        else
          for (const [exit, toExit] of this.exitsOf(middle, height - 1))
            cached(ways, exit, () => []).push(and([toMiddle, toExit]));
      }
      return new Map([...ways].map(([exit, conditions]) => [exit, or(conditions)]));
    });
  }

  private testAt(node: Bdd): Expression {
    const { bdd, layout } = this.encoded;
    const top = bdd.topVariable(node);
    const { variable, position } = layout.digitOf(top);
    const value = reference(this.standIn(variable, roleOf(top)), this.copy);
    return variable.type === 'bool' ? value : { kind: 'bit', of: value, position };
  }
}

function isConstant(set: Bdd): boolean {
  return set === TRUE || set === FALSE;
}
