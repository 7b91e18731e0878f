import type { Range } from '@moped/system';
import type { Intervals } from './intervals.js';

// All of these are made by `Terms` and `Formulas`, which return the same object for the same thing.

interface Node {
  readonly id: number;
  /** How deeply atoms nest in it. An unknown has depth 0. */
  readonly depth: number;
}

/** Any integer of its range. */
export interface Unknown extends Node, Range {
  readonly kind: 'unknown';
  readonly index: number;
}

/** The quotient by a constant above 1, rounded down. */
export interface Floor extends Node, Range {
  readonly kind: 'floor';
  readonly dividend: Term;
  readonly divisor: bigint;
}

/** `/` rounds towards zero, and gives 0 for the divisor 0. */
export type Operator = '*' | '/' | '&' | '|' | '^';

/** An operation that is not linear. */
export interface Operation extends Node, Range {
  readonly kind: 'operation';
  readonly operator: Operator;
  readonly left: Term;
  readonly right: Term;
}

export interface Conditional extends Node, Range {
  readonly kind: 'conditional';
  readonly condition: Formula;
  readonly whenTrue: Term;
  readonly whenFalse: Term;
}

/** What linear arithmetic takes for a variable. */
export type Atom = Unknown | Floor | Operation | Conditional;

/**
 * A sum of multiples of atoms, in lowest terms and with a positive first factor. So `x - y`, `2y - 2x` and `x - y + 1`
 * have one form, and what is known of one of them is known of all.
 */
export interface Form extends Node {
  readonly kind: 'form';
  readonly atoms: readonly Atom[];
  readonly factors: readonly bigint[];
  /** Bounds that hold for all values of the unknowns. They may be tightened. */
  low: bigint;
  high: bigint;
}

/** `scale * form + offset`. Without a form it is the constant `offset`. */
export interface Term extends Node, Range {
  readonly kind: 'term';
  readonly form: Form | undefined;
  readonly scale: bigint;
  readonly offset: bigint;
}

/** The form's value is in the set. Every comparison is one of these. */
export interface Membership extends Node {
  readonly kind: 'in';
  readonly form: Form;
  readonly set: Intervals;
}

export interface Junction extends Node {
  readonly kind: 'and' | 'or';
  readonly operands: readonly (Membership | Junction)[];
}

/** A condition, with its negations pushed into the sets. */
export type Formula = boolean | Membership | Junction;

export type Part = Atom | Form | Term | Membership | Junction;

/** A value for each of some unknowns. */
export type Assignment = ReadonlyMap<Unknown, bigint>;

export function partsOf(part: Part): readonly Part[] {
  switch (part.kind) {
    case 'unknown':
      return [];
    case 'floor':
      return [part.dividend];
    case 'operation':
      return [part.left, part.right];
    case 'conditional':
      return [part.condition as Part, part.whenTrue, part.whenFalse];
    case 'form':
      return part.atoms;
    case 'term':
    case 'in':
      return part.form ? [part.form] : [];
    default:
      return part.operands;
  }
}

/** The unknown, if that is all there is to the form. */
export function soleUnknown(form: Form | undefined): Unknown | undefined {
  return form?.depth === 0 && form.atoms.length === 1 ? (form.atoms[0] as Unknown) : undefined;
}

const knownUnknowns = new WeakMap<Part, readonly Unknown[]>();

/** Each once, in the order in which they occur. */
export function unknownsOf(part: Part): readonly Unknown[] {
  if (part.kind === 'term' || part.kind === 'in') return part.form ? unknownsOf(part.form) : [];
  if (part.kind === 'form' && part.depth === 0) return part.atoms as readonly Unknown[];
  if (part.kind === 'unknown') return [part];
  let unknowns = knownUnknowns.get(part);
  if (!unknowns) {
    unknowns = [...new Set(partsOf(part).flatMap(unknownsOf))];
    knownUnknowns.set(part, unknowns);
  }
  return unknowns;
}
