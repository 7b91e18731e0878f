import type { Bdd, BddVariable } from './handles.js';
import { toDot } from './inspection/dot.js';
import { evaluate, modelCount, pickModel } from './inspection/models.js';
import { innerNodes, support } from './inspection/structure.js';
import type { Operation } from './kernel/call-stack.js';
import { Collector, type RootProvider } from './kernel/collector.js';
import { Kernel } from './kernel/kernel.js';
import { and, andAll, intersects, ite, xor } from './operations/connectives.js';
import { cofactor, cube } from './operations/cubes.js';
import { product } from './operations/product.js';
import { ProductPlans, type Renaming, type VariableSet } from './operations/product-plans.js';
import { restrict } from './operations/restrict.js';
import { type AutoSift, Reorderer } from './reordering/reorderer.js';

export interface BddOptions {
  /** Called every 2^15 steps, also inside one long operation and during sifting. It may throw to abandon the work. */
  readonly poll?: () => void;
  /** The most that the node table and the cache may take together. */
  readonly maxBytes?: number;
}

export interface BddStatistics {
  readonly variables: number;
  /** Inner nodes in the table, garbage that is not yet collected included. */
  readonly nodes: number;
  readonly peakNodes: number;
  readonly bytes: number;
  readonly collections: number;
  readonly siftings: number;
  readonly steps: number;
}

/**
 * Owns variables and the functions over them. Equal functions are equal numbers. A handle stays valid until the next
 * `safePoint`, `collect` or `sift`, and beyond it if it is a literal or a root provider keeps it.
 */
export class BddManager {
  autoSift: AutoSift = 'never';
  private readonly kernel: Kernel;
  private readonly collector: Collector;
  private readonly reorderer: Reorderer;
  private readonly plans: ProductPlans;
  private readonly literals = new Map<BddVariable, Bdd>();

  constructor({ poll = () => {}, maxBytes = Number.POSITIVE_INFINITY }: BddOptions = {}) {
    this.kernel = new Kernel(poll, maxBytes);
    this.collector = new Collector(this.kernel);
    this.reorderer = new Reorderer(this.kernel, this.collector);
    this.plans = new ProductPlans(this.kernel.order);
    this.addRoots((keep) => this.literals.forEach(keep));
  }

  /** Adds variables at the bottom of the order, and returns the first. */
  addVariables(count: number): BddVariable {
    return this.kernel.order.add(count);
  }

  /** Sifting moves these adjacent variables as one block, in their present order. Groups that overlap become one. */
  addGroup(first: BddVariable, count: number): void {
    this.kernel.order.group(first, count);
  }

  get variableCount(): number {
    return this.kernel.order.levels.length;
  }

  levelOf(variable: BddVariable): number {
    return this.kernel.order.levelOf(variable);
  }

  /** The function that is true where `variable` is. It needs no root. */
  literal(variable: BddVariable): Bdd {
    let literal = this.literals.get(variable);
    if (literal === undefined) {
      literal = this.kernel.table.make(this.levelOf(variable), 0, 1) as Bdd;
      this.literals.set(variable, literal);
    }
    return literal;
  }

  not(f: Bdd): Bdd {
    return (f ^ 1) as Bdd;
  }

  and(f: Bdd, g: Bdd): Bdd {
    return this.run(and, f, g, 0);
  }

  or(f: Bdd, g: Bdd): Bdd {
    return (this.run(and, f ^ 1, g ^ 1, 0) ^ 1) as Bdd;
  }

  /** `f` and not `g`. */
  andNot(f: Bdd, g: Bdd): Bdd {
    return this.run(and, f, g ^ 1, 0);
  }

  xor(f: Bdd, g: Bdd): Bdd {
    return this.run(xor, f, g, 0);
  }

  iff(f: Bdd, g: Bdd): Bdd {
    return this.run(xor, f, g ^ 1, 0);
  }

  ite(condition: Bdd, whenTrue: Bdd, whenFalse: Bdd): Bdd {
    return this.run(ite, condition, whenTrue, whenFalse);
  }

  /** Whether `f` and `g` have a common model. Builds no nodes. */
  intersects(f: Bdd, g: Bdd): boolean {
    return this.run(intersects, f, g, 0) === 1;
  }

  andAll(operands: readonly Bdd[]): Bdd {
    return andAll(this.begin(), operands) as Bdd;
  }

  orAll(operands: readonly Bdd[]): Bdd {
    return this.not(this.andAll(operands.map(this.not)));
  }

  /** Valid for the life of the manager. */
  variableSet(variables: Iterable<BddVariable>): VariableSet {
    return this.plans.variableSet(variables);
  }

  /** Valid for the life of the manager. Any map is allowed; one that preserves the order is fastest. */
  renaming(pairs: Iterable<readonly [from: BddVariable, to: BddVariable]>): Renaming {
    return this.plans.renaming(pairs);
  }

  exists(f: Bdd, set: VariableSet): Bdd {
    return this.run(product, 1, f, this.plans.planFor(set, this.plans.identity));
  }

  forall(f: Bdd, set: VariableSet): Bdd {
    return this.not(this.exists(this.not(f), set));
  }

  rename(f: Bdd, renaming: Renaming): Bdd {
    return this.run(product, 1, f, this.plans.planFor(this.plans.noVariables, renaming));
  }

  andExists(f: Bdd, g: Bdd, set: VariableSet): Bdd {
    return this.run(product, f, g, this.plans.planFor(set, this.plans.identity));
  }

  /** `rename(exists(and(f, g), set), renaming)`, without building the intermediate results. */
  relationalProduct(f: Bdd, g: Bdd, set: VariableSet, renaming: Renaming): Bdd {
    return this.run(product, f, g, this.plans.planFor(set, renaming));
  }

  /** A function that agrees with `f` wherever `care` holds, and is usually smaller. */
  restrict(f: Bdd, care: Bdd): Bdd {
    return this.run(restrict, f, care, 0);
  }

  /** `f` with the variables of `cube` fixed to their values there. */
  cofactor(f: Bdd, cube: Bdd): Bdd {
    return cofactor(this.begin(), f, cube) as Bdd;
  }

  /** The conjunction of these literals. */
  cube(assignment: Iterable<readonly [BddVariable, boolean]>): Bdd {
    return cube(this.begin(), assignment) as Bdd;
  }

  /** The variables that `f` depends on, by ascending number. */
  support(f: Bdd): BddVariable[] {
    return support(this.kernel, f);
  }

  /** The number of inner nodes: 0 for a constant, 1 for a literal. */
  size(f: Bdd): number {
    return innerNodes(this.kernel, f).length;
  }

  /** The number of assignments to `variables` that satisfy `f`. They must include its support. */
  modelCount(f: Bdd, variables: Iterable<BddVariable>): bigint {
    return modelCount(this.kernel, f, variables);
  }

  /** One path to true, preferring false. Variables off the path are absent and may take any value. */
  pickModel(f: Bdd): Map<BddVariable, boolean> | undefined {
    return pickModel(this.kernel, f);
  }

  evaluate(f: Bdd, value: (variable: BddVariable) => boolean): boolean {
    return evaluate(this.kernel, f, value);
  }

  /** `f` must not be constant. */
  topVariable(f: Bdd): BddVariable {
    if (f <= 1) throw new RangeError('a constant has no top variable');
    return this.kernel.order.variables[this.kernel.table.level(f)];
  }

  /** `f` with its top variable false. */
  low(f: Bdd): Bdd {
    return this.kernel.table.low(f) as Bdd;
  }

  /** `f` with its top variable true. */
  high(f: Bdd): Bdd {
    return this.kernel.table.high(f) as Bdd;
  }

  /** The diagram for Graphviz. Low edges are dashed, and an edge that ends in a circle negates. */
  toDot(f: Bdd, nameOf: (variable: BddVariable) => string = (variable) => `x${variable}`): string {
    return toDot(this.kernel, f, nameOf);
  }

  /** Registers a provider, which must not call the manager. Returns the function that removes it. */
  addRoots(provider: RootProvider): () => void {
    return this.collector.addRoots(provider);
  }

  /** Declares that the providers know every handle still needed. Collects and sifts if either is due. */
  safePoint(): void {
    const { count } = this.kernel.table;
    const { collector, reorderer, autoSift } = this;
    if (count < collector.dueAt && (count < collector.affordableAt || !reorderer.isDue(autoSift))) return;
    collector.collect();
    if (reorderer.isDue(autoSift)) reorderer.sift(autoSift === 'always');
  }

  collect(): void {
    this.collector.collect();
  }

  /** Collects, then moves each variable or group to the level where the fewest nodes are needed. */
  sift(): void {
    this.collect();
    this.reorderer.sift(true);
  }

  /** Cache misses so far: a measure of work that is the same in every run. */
  get steps(): number {
    return this.kernel.steps;
  }

  /** The result of `work`, or undefined if it needs more than `steps` steps. Budgets nest. */
  withStepBudget<T>(steps: number, work: () => T): T | undefined {
    return this.kernel.withStepBudget(steps, work);
  }

  statistics(): BddStatistics {
    const { table, cache } = this.kernel;
    return {
      variables: this.variableCount,
      nodes: table.count - 1,
      peakNodes: this.collector.peakNodes - 1,
      bytes: table.bytes + cache.bytes,
      collections: this.collector.collections,
      siftings: this.reorderer.siftings,
      steps: this.steps,
    };
  }

  /** By variable, how many nodes test it. Those that wait to be collected count too. */
  nodesByVariable(): number[] {
    const { table, order } = this.kernel;
    const byLevel = new Int32Array(this.variableCount);
    for (let node = 1; node < table.end; node++) if (table.level(2 * node) >= 0) byLevel[table.level(2 * node)]++;
    return order.levels.map((level) => byLevel[level]);
  }

  /** The kernel, at the start of an operation. */
  private begin(): Kernel {
    this.kernel.operationIsNew = true;
    return this.kernel;
  }

  private run<Third>(operation: Operation<Third>, f: number, g: number, third: Third): Bdd {
    return this.begin().calls.complete(operation, f, g, third) as Bdd;
  }
}
