import { findPath, findRun } from '@moped/pushdown';
import {
  and,
  buchiProduct,
  type Expression,
  endOf,
  FALSE,
  type HeadSet,
  type Layer,
  type Location,
  type Meter,
  type Model,
  NONE,
  or,
  type Path,
  PRICES,
  type PushdownSystem,
  SourceText,
  withStuttering,
} from '@moped/system';
import type { AssertionPlace } from '../api/findings.js';
import type { Inquiry } from '../inquiry.js';
import { endings } from '../properties/endings.js';
import { allHeads, type Combination, combineSets } from '../properties/propositions.js';
import type { Ending, Explorer, RunPattern } from './explorer.js';

/** Explores a sequential model. */
export class StackExplorer implements Explorer {
  /** `layer` has the stack tests decided. The infinite paths of `runs` are the runs that count. */
  constructor(
    private readonly inquiry: Inquiry,
    readonly layer: Layer,
    private readonly runs = layer,
  ) {}

  reaches(atoms: readonly HeadSet[], combine: Combination, meter: Meter): boolean {
    const { layer } = this;
    const marked = layer.adopt(combineSets(atoms, combine, () => allHeads(layer.model)));
    return findPath(this.task(layer.system, marked, meter)).found;
  }

  failingAssertion(meter: Meter): AssertionPlace | undefined {
    const { layer } = this;
    const { outline, failingAssertions } = layer.model;
    if (!outline || !failingAssertions) return undefined;
    const symbol = this.placeOf(layer, layer.adopt(failingAssertions), meter);
    if (symbol === undefined) return undefined;
    let suspects = outline.assertions(symbol === NONE ? undefined : symbol);
    while (suspects.length > 1) {
      const half = suspects.slice(0, suspects.length >> 1);
      const failures = new Map<number, Expression>();
      for (const { symbol, failure } of half) failures.set(symbol, or([failures.get(symbol) ?? FALSE, failure]));
      const failing = { ...failingAssertions, conditionAt: (_: number, top: number) => failures.get(top) ?? FALSE };
      suspects = this.reaches([failing], and, meter) ? half : suspects.slice(half.length);
    }
    return suspects[0];
  }

  hasRun(pattern: RunPattern, meter: Meter): boolean {
    const { system, accepting } = this.product(this.runs, pattern, meter);
    return findRun(this.task(system, accepting, meter)).found;
  }

  /** A run from `main` ends where that does. Any other ends after the last rule of a path, which must then be rebuilt. */
  ending(pattern: RunPattern | undefined, meter: Meter): Ending | undefined {
    const { model } = this.layer;
    const main =
      this.inquiry.options.from === undefined && !model.haltsAt
        ? model.outline?.endOf(model.system.start.symbol)
        : undefined;
    const ends = endings(this.layer);
    const { layer, marked } = pattern ? this.endedProduct(pattern, ends, meter) : { layer: this.layer, marked: ends };
    const task = { ...this.task(layer.system, marked, meter), traced: !main, mayLackWitness: true };
    const { found, witness } = (pattern ? findRun : findPath)(task);
    if (!found) return undefined;
    const { stem } = witness ? layer.lift(witness) : {};
    const last = stem && endOf(model.system, stem).symbol;
    if (last !== undefined && model.haltsAt?.(last))
      return { isDeadlock: false, location: model.outline?.locate(last) };
    return { isDeadlock: false, location: stem ? locateLastRule(model, stem) : main };
  }

  product(layer: Layer, { automaton, atoms }: RunPattern, meter: Meter) {
    meter.spend(PRICES.visitRule * layer.system.rules.count);
    const reading = {
      atoms: atoms.map((atom) => layer.adopt(atom)),
      isHidden: layer.isHidden,
      isEmptyStack: layer.isEmptyStack,
    };
    return buchiProduct(layer.system, automaton, reading, meter);
  }

  /**
   * The model's symbol on top of a reachable configuration of the set, or undefined if there is none. It is NONE if the
   * path there is too long to be rebuilt.
   */
  placeOf(layer: Layer, marked: HeadSet, meter: Meter): number | undefined {
    const { system } = layer;
    const { found, witness } = findPath({ ...this.task(system, marked, meter), traced: true, mayLackWitness: true });
    if (!found) return undefined;
    return witness ? layer.modelSymbol(endOf(system, witness.stem).symbol) : NONE;
  }

  private task(system: PushdownSystem, marked: HeadSet, meter: Meter) {
    return { system, marked, strategy: this.inquiry.sideStrategy, meter };
  }

  /** A run that has ended stays in a control location of its own, and only those accept. */
  private endedProduct(pattern: RunPattern, ends: HeadSet, meter: Meter): { layer: Layer; marked: HeadSet } {
    meter.spend(PRICES.visitRule * this.layer.system.rules.count);
    const stuttering = withStuttering(this.layer.system, ends, meter, { marksEnded: true });
    const stuttered = this.layer.extend(stuttering);
    const product = this.product(stuttered, pattern, meter);
    const hasEnded = (control: number) => stuttering.controlTag(product.parentControl(control)) > 0;
    const marked: HeadSet = {
      heads: product.heads,
      conditionAt: (control, symbol) => (hasEnded(control) ? product.accepting.conditionAt(control, symbol) : FALSE),
    };
    return { layer: stuttered.extend(product), marked };
  }
}

/** Undefined if the path is empty, or the model's text was too long to keep. */
function locateLastRule(model: Model, path: Path): Location | undefined {
  const { name, text } = model;
  const last = path.moves.findLast(({ rule }) => rule >= 0);
  const rule = last && (last.call?.moves.at(-1) ?? last).rule;
  if (rule !== undefined && model.files) return model.outline?.locate(model.system.rules.symbol[rule]);
  const { line } = rule === undefined ? {} : model.describeRule(rule);
  return line === undefined || text === undefined ? undefined : new SourceText(name, text).locateLine(line);
}
