import type { Meter } from '../meter.js';
import { type Expression, FALSE } from '../system/expression.js';
import type { Model } from '../system/model.js';
import type { RuleWeights, Witness } from '../system/path.js';
import type { Head, HeadSet, PushdownSystem } from '../system/system.js';
import { NONE } from '../tables/none.js';
import type { Derived } from './derivation.js';
import { restrictRules } from './restriction.js';
import { liftWitness } from './transformation.js';

/** Decides the stack tests in a condition, from a symbol of the layer. */
type Decider = (condition: Expression, symbol: number) => Expression;

/** A system that stands for the model, after any number of transformations, with the ways back to the model. */
export class Layer {
  private constructor(
    readonly model: Model,
    readonly system: PushdownSystem,
    private readonly below?: { readonly layer: Layer; readonly derived: Derived; readonly decider?: Decider },
  ) {}

  static of(model: Model): Layer {
    return new Layer(model, model.system);
  }

  extend(derived: Derived, decider?: Decider): Layer {
    return new Layer(this.model, derived.system, { layer: this, derived, decider });
  }

  /** The same system, with its heads listed. */
  explored(meter: Meter): Layer {
    return this.below ? this : this.extend(restrictRules(this.system, () => true, meter));
  }

  /** Only the way from the start to the initial configurations. */
  beginning(meter: Meter): Derived {
    const { control, symbol } = this.system.rules;
    return restrictRules(this.system, (rule) => this.isHidden(control[rule], symbol[rule]), meter);
  }

  /** Undefined for the model itself, whose heads are not listed. */
  get heads(): HeadSet['heads'] | undefined {
    return this.below?.derived.heads;
  }

  modelControl(control: number): number {
    return this.below ? this.below.layer.modelControl(this.below.derived.parentControl(control)) : control;
  }

  modelSymbol(symbol: number): number {
    return this.below ? this.below.layer.modelSymbol(this.below.derived.parentSymbol(symbol)) : symbol;
  }

  /** A rule of the model, or STAY. */
  modelRule(rule: number): number {
    return this.below && rule >= 0 ? this.below.layer.modelRule(this.system.rules.origin[rule]) : rule;
  }

  /** What the transformations have added to a control or a symbol, as drawings show it after the model's name. */
  suffixOf(part: keyof Head, number: number): string {
    if (!this.below) return '';
    const { layer, derived } = this.below;
    const isControl = part === 'control';
    const parent = isControl ? derived.parentControl(number) : derived.parentSymbol(number);
    const tag = isControl ? derived.controlTag(number) : derived.symbolTag(number);
    const own = derived.suffixes?.[part](tag) ?? (tag === 0 ? '' : `/${tag}`);
    return (parent === NONE ? '' : layer.suffixOf(part, parent)) + own;
  }

  readonly isHidden = (control: number, symbol: number): boolean =>
    this.model.isHidden(this.modelControl(control), this.modelSymbol(symbol));

  readonly isEmptyStack = (symbol: number): boolean => this.modelSymbol(symbol) === NONE;

  decide(condition: Expression, symbol: number): Expression {
    if (!this.below || condition.kind === 'constant') return condition;
    const { layer, derived, decider } = this.below;
    return decider ? decider(condition, symbol) : layer.decide(condition, derived.parentSymbol(symbol));
  }

  /** The visible configurations of this layer that stand for those of a set of the model's. */
  adopt(set: HeadSet): HeadSet {
    return {
      conditionAt: (control, symbol) =>
        this.isHidden(control, symbol)
          ? FALSE
          : this.decide(set.conditionAt(this.modelControl(control), this.modelSymbol(symbol)), symbol),
      heads: this.heads ?? (() => set.heads()),
    };
  }

  /** The same for a set of one of the layers under this one. */
  adoptFrom(lower: Layer, set: HeadSet): HeadSet {
    if (lower === this || !this.below) return set;
    const { layer, derived } = this.below;
    return derived.adopt(layer.adoptFrom(lower, set));
  }

  adoptWeights<W>(weights: RuleWeights<W> | undefined): RuleWeights<W> | undefined {
    return weights && { ...weights, of: (rule) => weights.of(this.modelRule(rule)) };
  }

  lift(witness: Witness): Witness {
    return this.below ? this.below.layer.lift(liftWitness(witness, this.below.derived)) : witness;
  }
}
