import { type Meter, PRICES, type Range } from '@moped/system';
import { floorOf, gcd, gcdOfAll, larger, smaller } from './integers.js';
import type { Atom, Floor, Form, Term, Unknown } from './types.js';

/** What an entry of the tables takes, roughly. */
const BYTES_PER_NODE = 250;

/** A sum that is being built. */
export type Summands = Map<Atom, bigint>;

/** Makes linear terms in normal form, each only once. */
export class Terms {
  readonly zero: Term;
  readonly one: Term;
  private count = 0;
  private readonly constants = new Map<bigint, Term>();
  private readonly nodes = new Map<string, unknown>();
  private readonly ofAtoms = new Map<Atom, Term>();
  /** By index. */
  private readonly unknowns = new Map<number, Unknown[]>();
  private readonly remainders = new Map<Form, Floor>();

  constructor(readonly meter: Meter) {
    this.zero = this.constant(0n);
    this.one = this.constant(1n);
  }

  get bytes(): number {
    return BYTES_PER_NODE * this.count;
  }

  /** The node with this key. `make` gets its id. */
  intern<T>(key: string, make: (id: number) => T): T {
    this.meter.spend(PRICES.findTerm + (key.length >> 4));
    let node = this.nodes.get(key) as T | undefined;
    if (node === undefined) {
      node = make(this.count++);
      this.nodes.set(key, node);
    }
    return node;
  }

  constant(value: bigint): Term {
    let term = this.constants.get(value);
    if (!term) {
      const id = this.count++;
      term = { kind: 'term', id, depth: 0, low: value, high: value, form: undefined, scale: 0n, offset: value };
      this.constants.set(value, term);
    }
    return term;
  }

  /** Unknowns with different ranges differ, even under one index. */
  unknown(index: number, { low, high }: Range): Unknown {
    const recent = this.unknowns.get(index) ?? [];
    for (const known of recent) if (known.low === low && known.high === high) return known;
    const unknown = this.intern(
      `u${index} ${low} ${high}`,
      (id): Unknown => ({ kind: 'unknown', id, depth: 0, low, high, index }),
    );
    this.unknowns.set(index, [unknown, ...recent.slice(0, 3)]);
    return unknown;
  }

  of(atom: Atom): Term {
    let term = this.ofAtoms.get(atom);
    if (!term) {
      term = this.linear(new Map([[atom, 1n]]), 0n);
      this.ofAtoms.set(atom, term);
    }
    return term;
  }

  /** `factor * term + constant` */
  affine(term: Term, factor: bigint, constant: bigint): Term {
    if (factor === 1n && constant === 0n) return term;
    return this.ofForm(term.form, factor * term.scale, factor * term.offset + constant);
  }

  /** `left + factor * right` */
  sum(left: Term, right: Term, factor = 1n): Term {
    if (!right.form) return this.affine(left, 1n, factor * right.offset);
    if (!left.form) return this.affine(right, factor, left.offset);
    const summands: Summands = new Map();
    const offset = addTo(summands, left, 1n) + addTo(summands, right, factor);
    const added = scaled(right, factor, 0n);
    return this.linear(summands, offset, { low: left.low + added.low, high: left.high + added.high });
  }

  difference(left: Term, right: Term): Term {
    return this.sum(left, right, -1n);
  }

  /** `bounds` must hold for all values of the unknowns. */
  linear(summands: Summands, offset: bigint, bounds?: Range): Term {
    const atoms = [...summands.keys()].filter((atom) => summands.get(atom) !== 0n).sort((a, b) => a.id - b.id);
    if (atoms.length === 0) return this.constant(offset);
    const given = atoms.map((atom) => summands.get(atom) as bigint);
    const scale = given[0] < 0n ? -gcdOfAll(given) : gcdOfAll(given);
    const factors = scale === 1n ? given : given.map((factor) => factor / scale);
    let key = 'f';
    for (let at = 0; at < atoms.length; at++) key += `${atoms[at].id}*${factors[at]} `;
    const form = this.intern(key, (id): Form => {
      const depth = atoms.reduce((deepest, atom) => Math.max(deepest, atom.depth), 0);
      return { kind: 'form', id, depth, ...rangeOfSum(atoms, factors), atoms, factors };
    });
    if (bounds) {
      const { low, high } = unscaled(bounds, scale, offset);
      form.low = larger(form.low, low);
      form.high = smaller(form.high, high);
    }
    return this.ofForm(form, scale, offset);
  }

  ofForm(form: Form | undefined, scale: bigint, offset: bigint): Term {
    if (!form || scale === 0n) return this.constant(offset);
    if (form.low === form.high) return this.constant(scale * form.low + offset);
    return this.intern(`t${form.id} ${scale} ${offset}`, (id): Term => {
      const { low, high } = scaled(form, scale, offset);
      return { kind: 'term', id, depth: form.depth, low, high, form, scale, offset };
    });
  }

  /** The quotient by a positive constant, rounded down. Whole multiples of the divisor are taken out of the dividend. */
  floor(dividend: Term, divisor: bigint): Term {
    const { form, scale, offset } = dividend;
    const least = floorOf(dividend.low, divisor);
    if (divisor === 1n) return dividend;
    if (!form || least === floorOf(dividend.high, divisor)) return this.constant(least);
    const [whole, rest]: Summands[] = [new Map(), new Map()];
    for (const [at, atom] of form.atoms.entries()) {
      const factor = scale * form.factors[at];
      if (factor % divisor === 0n) whole.set(atom, factor / divisor);
      else rest.set(atom, factor);
    }
    const carried = floorOf(offset, divisor);
    const inner = this.linear(rest, offset - carried * divisor);
    const offsetOfAll = carried + addTo(whole, this.reducedFloor(inner, divisor), 1n);
    return this.linear(whole, offsetOfAll, { low: least, high: floorOf(dividend.high, divisor) });
  }

  /** If the form is that of `x - d * floor(x / d)`, that quotient. */
  quotientBehind(form: Form): Floor | undefined {
    return this.remainders.get(form);
  }

  /** Equal quotients should be one atom, so common factors cancel, and a quotient of a quotient is one. */
  private reducedFloor(dividend: Term, divisor: bigint): Term {
    const { form, scale, offset } = dividend;
    const [low, high] = [floorOf(dividend.low, divisor), floorOf(dividend.high, divisor)];
    if (!form || low === high) return this.constant(low);
    const common = gcd(scale, divisor);
    if (common > 1n) return this.floor(this.ofForm(form, scale / common, floorOf(offset, common)), divisor / common);
    const [inner] = form.atoms;
    if (inner.kind === 'floor' && form.atoms.length === 1 && scale === 1n)
      return this.floor(this.affine(inner.dividend, 1n, offset * inner.divisor), divisor * inner.divisor);
    const atom = this.intern(`q${dividend.id} ${divisor}`, (id): Floor => {
      return { kind: 'floor', id, depth: dividend.depth + 1, low, high, dividend, divisor };
    });
    if (!this.ofAtoms.has(atom)) {
      const summands: Summands = new Map([[atom, -divisor]]);
      const remainder = this.linear(summands, addTo(summands, dividend, 1n), { low: 0n, high: divisor - 1n });
      if (remainder.form) this.remainders.set(remainder.form, atom);
    }
    return this.of(atom);
  }
}

/** Adds a multiple of a term to a sum, and returns the constant that is left to add. */
export function addTo(summands: Summands, { form, scale, offset }: Term, factor: bigint): bigint {
  const multiple = factor * scale;
  for (let at = 0; form && at < form.atoms.length; at++)
    summands.set(form.atoms[at], (summands.get(form.atoms[at]) ?? 0n) + multiple * form.factors[at]);
  return factor * offset;
}

/** The bounds of `scale * x + offset`, from those of `x`. */
export function scaled({ low, high }: Range, scale: bigint, offset: bigint): Range {
  return scale < 0n
    ? { low: scale * high + offset, high: scale * low + offset }
    : { low: scale * low + offset, high: scale * high + offset };
}

/** The `x` for which `scale * x + offset` is in a range. There may be none, and then `low` is above `high`. */
export function unscaled({ low, high }: Range, scale: bigint, offset: bigint): Range {
  return scale < 0n
    ? { low: -floorOf(high - offset, -scale), high: floorOf(offset - low, -scale) }
    : { low: -floorOf(offset - low, scale), high: floorOf(high - offset, scale) };
}

export function rangeOfSum(ranges: readonly Range[], factors: readonly bigint[]): Range {
  let [low, high] = [0n, 0n];
  for (let at = 0; at < ranges.length; at++) {
    const factor = factors[at];
    low += factor * (factor < 0n ? ranges[at].high : ranges[at].low);
    high += factor * (factor < 0n ? ranges[at].low : ranges[at].high);
  }
  return { low, high };
}
