import { type Bdd, BddManager, type BddVariable } from '@moped/bdd';
import {
  type Copy,
  type Expression,
  type Meter,
  PRICES,
  RuleTable,
  SKIP,
  TRUE,
  type Variable,
  variablesOf,
} from '@moped/system';
import type { Strategy } from '../strategy.js';
import { ExpressionEncoder } from './expressions.js';
import { CURRENT, copies, Layout, NEXT, SAVED } from './layout.js';
import { orderDigits } from './order.js';

const ROLE_OF = { current: CURRENT, next: NEXT, saved: SAVED } as const satisfies Record<Copy, number>;
/** The kernel polls once in so many steps. */
const STEPS_PER_POLL = 1 << 15;

/** A manager whose work and memory count towards a meter. */
export function meteredManager(meter: Meter): BddManager {
  let paidNodes = 0;
  const poll = () => {
    const grown = bdd.statistics().peakNodes - paidNodes;
    paidNodes += grown;
    meter.spend(PRICES.stepDiagrams * STEPS_PER_POLL + PRICES.growDiagrams * grown);
  };
  const bdd: BddManager = new BddManager({ poll });
  meter.watchDiagrams(bdd);
  return bdd;
}

/** Diagrams for some conditions alone, outside any system. */
export class Sketch {
  readonly bdd: BddManager;
  readonly layout: Layout;

  constructor(conditions: readonly Expression[], meter: Meter, order?: Strategy['order']) {
    const system = {
      controlCount: 1,
      symbolCount: 1,
      globals: [...new Set(conditions.flatMap(variablesOf))],
      scopes: [[]],
      scopeOf: [0],
      actions: [SKIP, { writes: [], constraints: conditions.map((condition) => ({ condition })) }],
      rules: new RuleTable(),
      start: { control: 0, symbol: 0 },
      initial: TRUE,
    };
    this.bdd = meteredManager(meter);
    this.layout = new Layout(this.bdd, system, orderDigits(system, order), 'by-name');
  }

  digitsOf(variable: Variable, copy: Copy): BddVariable[] {
    return copies(this.layout.slotsOf([], variable), ROLE_OF[copy]);
  }

  /** `fixed` has constants in place of some BDD variables. */
  encoder(fixed?: ReadonlyMap<BddVariable, Bdd>): ExpressionEncoder {
    return new ExpressionEncoder(this.bdd, this.layout, ({ variable, copy }) => this.digitsOf(variable, copy), fixed);
  }
}
