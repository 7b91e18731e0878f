import type { Configuration } from './configurations.js';
import { CONNECTIVES } from './formulas.js';
import { subtrees } from './trees.js';

/**
 * The run that goes through the stem, and then round the loop for ever. The loop ends as the stem does, but perhaps on
 * a higher stack. Formulas are evaluated by walking along it, straight from the definitions.
 */
export class NestedWord {
  constructor(
    private readonly stem: readonly Configuration[],
    private readonly loop: readonly Configuration[],
  ) {}

  satisfies(formula): boolean {
    // Each operator that looks back can take one more turn to settle.
    const turns = 2 + subtrees(formula).filter(({ suffix }) => suffix === '^-' || suffix === '^c').length;
    const fold = (at) => (at < this.stem.length + turns * this.loop.length ? at : fold(at - this.loop.length));
    const known = new Map(subtrees(formula).map((part) => [part, []]));
    const holds = (part, given) => {
      const at = fold(given);
      known.get(part)[at] ??= evaluate(part, at);
      return known.get(part)[at];
    };
    const evaluate = (part, at) => {
      if (part.op === 'proposition') return part.holds(this.configurationAt(at));
      const [a, b] = part.operands.map((operand) => (where) => holds(operand, where));
      if (part.op in CONNECTIVES) return CONNECTIVES[part.op](a(at), b?.(at));
      if (part.op === 'X') return this.next(at, part.suffix) >= 0 && a(this.next(at, part.suffix));
      const walk = [];
      for (let on = at; on >= 0 && !walk.includes(on); on = fold(this.next(on, part.suffix))) walk.push(on);
      const until = (keeps, ends) => walk.some((on, index) => ends(on) && walk.slice(0, index).every(keeps));
      const strongRelease = () => until(b, (on) => a(on) && b(on));
      return {
        F: () => walk.some(a),
        G: () => walk.every(a),
        U: () => until(a, b),
        W: () => until(a, b) || walk.every(a),
        M: strongRelease,
        R: () => strongRelease() || walk.every(b),
      }[part.op]();
    };
    return holds(formula, 0);
  }

  /** Negative if there is none. */
  private next(at, suffix) {
    if (suffix === undefined || suffix === '^-') return suffix ? at - 1 : at + 1;
    const height = this.heightAt(at);
    let other = at;
    if (suffix === '^c') {
      while (other >= 0 && this.heightAt(other) >= height) other--;
      return other;
    }
    const horizon = at + this.stem.length + 2 * this.loop.length;
    do other++;
    while (other < horizon && this.heightAt(other) > height);
    return this.heightAt(other) === height ? other : -1;
  }

  private configurationAt(at) {
    return this.stem[at] ?? this.loop[(at - this.stem.length) % this.loop.length];
  }

  private heightAt(at) {
    const turns = Math.max(0, Math.floor((at - this.stem.length) / this.loop.length));
    return this.configurationAt(at).stack.depth + turns * (this.loop.at(-1).stack.depth - this.stem.at(-1).stack.depth);
  }
}
