import type { Diagnostics, Location } from '../errors/diagnostics.js';
import type { SourceText, Span } from '../errors/source-text.js';
import type { Expression, StackTest, Variable } from './expression.js';
import type { ConcreteRun, Harness } from './harness.js';
import type { Outline } from './outline.js';
import type { Head, HeadSet, PushdownSystem } from './system.js';
import type { Threading } from './threading.js';

/** A stack symbol as the user knows it. */
export interface SymbolInfo {
  /** In a program, `procedure:line`. */
  readonly name: string;
  /** The rest is set in programs only. */
  readonly procedure?: string;
  /** Set if the model may span several. */
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly labels?: readonly string[];
  /** On one line; of a compound statement, its first part. A suspended frame stands at its call. */
  readonly statement?: string;
  /** Of a statement that takes several steps, which one this is, from 1. */
  readonly part?: number;
}

export interface RuleInfo {
  readonly label?: string;
  readonly line?: number;
}

/** A query's `{…}`, by top symbol (NONE for the empty stack). */
export interface Condition {
  /** FALSE where one of its locals is out of scope, and where it has no value. */
  holdsAt(symbol: number): Expression;
  /** Where it has no value: an index is out of range, a divisor is 0, or a shift is negative. */
  undefinedAt(symbol: number): Expression;
  /** One of its locals that is out of scope there. */
  missingAt(symbol: number): string | undefined;
}

/** Variables as the language writes them and their values, where that is more than a name and a number. */
export interface ValueSpelling {
  locals(symbol: number, bitsIn: (variable: Variable) => bigint): Map<string, string>;
  /** `symbols` are those on all stacks. */
  globals(symbols: Iterable<number>, bitsIn: (variable: Variable) => bigint): Map<string, string>;
}

/**
 * A user's model, lowered. Lowering may split a step of the user's into several rules. The configurations
 * between them are hidden: no trace shows them, no target or formula sees them, and leaving them weighs nothing.
 * The start head may be hidden too, to build a longer initial stack.
 * A path that stays hidden for ever is no run.
 */
export interface Model {
  /** It has procedures and statements in place of control locations, and a path that is blocked is no run. */
  readonly isProgram: boolean;
  readonly name: string;
  readonly system: PushdownSystem;
  /** The whole source, unless it was streamed and too long to keep. */
  readonly text: string | undefined;
  /** Each `stack(…)` in the model with the heads at which it is tested, even where its value makes no difference. */
  readonly checkpoints: ReadonlyMap<StackTest, readonly Head[]>;

  /** Never true of an empty stack (symbol NONE) under a control location of the user's. */
  isHidden(control: number, symbol: number): boolean;
  controlName(control: number): string;
  describeSymbol(symbol: number): SymbolInfo;
  describeRule(rule: number): RuleInfo;
  /** 1 unless the user gave another; 0 for a rule that leaves a hidden configuration. */
  weightOf(rule: number): bigint;
  /** PDAAAL's formats only. */
  readonly hasNegativeWeights?: boolean;

  /**
   * Where a named proposition holds: a control location, stack symbol, atom, `control:symbol`, label or
   * `procedure:label`. `conditionAt` takes NONE for the empty stack, and may say anything at hidden heads.
   * An unknown name is reported, and gives undefined.
   */
  proposition(name: string, location: Location, diagnostics: Diagnostics): HeadSet | undefined;
  /** The condition `{…}` at `span`, braces included. A faulty one is reported, and gives undefined. */
  condition(source: SourceText, span: Span, diagnostics: Diagnostics): Condition | undefined;
  /** The symbols that a name in a stack pattern stands for. An unknown name is reported, and gives none. */
  symbolsNamed(name: string, location: Location, diagnostics: Diagnostics): readonly number[];
  /** Can this symbol stand in a visible configuration, on top or below it? */
  occurs(symbol: number, place: 'top' | 'below'): boolean;
  /** Is the symbol a later step of a statement that takes several? */
  continuesStatement?(symbol: number): boolean;
  /** What `enforce` demands with this symbol on top. The rules maintain it; a foreign initial set must too. */
  invariantAt(symbol: number): Expression;
  /** What must hold, beyond its constraints, for a rule that begins a hidden stretch to get through it. */
  appliesWhen?(rule: number): Expression;
  /** Set if the model is concurrent. Then `system.initial` speaks of the globals alone. */
  readonly threads?: Threading;
  /** Where an assertion is about to fail. Programs only. */
  readonly failingAssertions?: HeadSet;
  /** Programs only. */
  readonly outline?: Outline;
  /** Does the program end at this symbol, whatever lies below it? */
  haltsAt?(symbol: number): boolean;
  /** By name, the text of each file, if the model may span several. */
  readonly files?: ReadonlyMap<string, string>;
  readonly spelling?: ValueSpelling;
  /** The first place that takes `volatile` memory for ordinary memory. */
  readonly volatileAccess?: Location;
  /** The first place that waits for a signal, and may go on without one. */
  readonly conditionWait?: Location;
  /** How much room it has before a gap of capacity, and the same model with more. */
  readonly instances?: number;
  readonly widened?: () => Model;
  /** Source text with which the compiled program takes the run. */
  harness?(run: ConcreteRun): Harness;
  /** The target that the file itself asks about. PDAAAL instances only. */
  readonly target?: HeadSet;
}
