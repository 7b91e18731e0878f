import { type Expression, type Head, type Model, NONE, RuleTable, TRUE } from '@moped/system';
import { NameTable } from '../../text/name-table.js';
import { suggest } from '../../text/suggestions.js';
import { ActionTable } from './actions.js';
import { Annotations } from './annotations.js';
import { Checkpoints } from './checkpoints.js';
import { lowerCondition } from './conditions.js';
import type { Declarations } from './declarations.js';
import { findProposition } from './propositions.js';

const SMALL_TABLE = 1 << 19;

/**
 * A model with named controls and symbols, while it is being read. The unnamed ones are the hidden ones.
 * A rule's origin is its record in `annotations`, or NONE if it leaves a hidden configuration.
 */
export class Draft {
  readonly controls = new NameTable();
  readonly symbols = new NameTable();
  readonly rules = new RuleTable();
  readonly actions: ActionTable;
  readonly annotations = new Annotations();
  readonly checkpoints = new Checkpoints();
  /** The symbols at which each atom holds. */
  readonly atoms = new Map<string, Set<number>>();
  start: Head = { control: NONE, symbol: NONE };
  initial: Expression = TRUE;

  constructor(readonly declarations: Declarations) {
    this.actions = new ActionTable();
  }

  /** For one more rule of very many. Untouched room costs nothing, while copying does, so a small table takes long strides. */
  makeRoom(): void {
    const { count, control } = this.rules;
    if (count === control.length && count < SMALL_TABLE) this.rules.reserve(8 * count);
  }

  /** `word` has at most two symbols. */
  addRule(head: Head, nextControl: number, word: readonly number[], action: number, origin: number): void {
    this.rules.add(head.control, head.symbol, nextControl, word[0] ?? NONE, word[1] ?? NONE, action, origin);
  }

  /** A rule that leaves a hidden configuration and keeps the globals. */
  addHiddenRule(head: Head, nextControl: number, word: readonly number[]): void {
    this.addRule(head, nextControl, word, 0, NONE);
  }

  symbolsNamed: Model['symbolsNamed'] = (name, location, diagnostics) => {
    const symbol = this.symbols.find(name);
    if (symbol !== undefined) return [symbol];
    diagnostics.error(`unknown stack symbol '${name}'`, location, suggest(name, this.symbols.names()));
    return [];
  };

  finish(identity: Pick<Model, 'name' | 'text' | 'target' | 'appliesWhen' | 'hasNegativeWeights'>): Model {
    const { controls, symbols, rules, annotations, declarations } = this;
    return {
      ...identity,
      isProgram: false,
      checkpoints: this.checkpoints.heads,
      system: {
        controlCount: controls.count,
        symbolCount: symbols.count,
        globals: declarations.globals.variables,
        scopes: declarations.frames.map(({ variables }) => variables),
        scopeOf: new Int32Array(symbols.count).map((_, symbol) => declarations.frameOf(symbol).scope),
        actions: this.actions.all,
        rules,
        start: this.start,
        initial: this.initial,
      },
      isHidden: (control, symbol) => !controls.isNamed(control) || !symbols.isNamed(symbol),
      controlName: (control) => controls.nameOf(control),
      describeSymbol: (symbol) => ({ name: symbols.nameOf(symbol) }),
      describeRule: (rule) => (rules.origin[rule] === NONE ? {} : annotations.describe(rules.origin[rule])),
      weightOf: (rule) => (rules.origin[rule] === NONE ? 0n : annotations.weight(rules.origin[rule])),
      proposition: (name, location, diagnostics) => findProposition(this, name, location, diagnostics),
      condition: (source, span, diagnostics) => lowerCondition(declarations, source, span, diagnostics),
      symbolsNamed: this.symbolsNamed,
      occurs: (symbol) => symbols.isNamed(symbol),
      invariantAt: () => TRUE,
    };
  }
}
