import { LIMITS, limitExceeded } from '../errors/limits.js';
import { type FrameName, frameNames, type StackPattern } from '../system/stack-pattern.js';

/** The symbols listed, or all but those. */
export interface SymbolClass {
  readonly symbols: ReadonlySet<number>;
  readonly negated: boolean;
}

/** A Glushkov automaton: a word matches if it spells a path from a `first` position through `follow` to a `last`. */
export interface PatternAutomaton {
  readonly positions: SymbolClass[];
  readonly first: number[];
  readonly last: number[];
  readonly follow: number[][];
  readonly matchesEmpty: boolean;
}

type Fragment = Pick<PatternAutomaton, 'first' | 'last' | 'matchesEmpty'>;

const MAX_EDGES = 1_000_000;

export function patternAutomaton(
  pattern: StackPattern,
  resolve: (name: FrameName) => readonly number[],
): PatternAutomaton {
  const positions: SymbolClass[] = [];
  const follow: Set<number>[] = [];
  let edges = 0;

  function refuse(what: string): never {
    throw limitExceeded(
      `this stack pattern needs more than ${what}`,
      frameNames(pattern)[0]?.location,
      'shorten it, or lower its counts',
    );
  }

  function link(from: readonly number[], to: readonly number[]): void {
    edges += from.length * to.length;
    if (edges > MAX_EDGES) refuse(`${MAX_EDGES} transitions`);
    for (const source of from) for (const target of to) follow[source].add(target);
  }

  function concatenate(upper: Fragment, lower: Fragment): Fragment {
    link(upper.last, lower.first);
    return {
      first: upper.matchesEmpty ? upper.first.concat(lower.first) : upper.first,
      last: lower.matchesEmpty ? upper.last.concat(lower.last) : lower.last,
      matchesEmpty: upper.matchesEmpty && lower.matchesEmpty,
    };
  }

  function build(part: StackPattern): Fragment {
    switch (part.kind) {
      case 'frame': {
        const position = positions.length;
        if (position === LIMITS.automatonStates) refuse(`${LIMITS.automatonStates} states`);
        positions.push({ symbols: new Set(part.names.flatMap((name) => resolve(name))), negated: part.negated });
        follow.push(new Set());
        return { first: [position], last: [position], matchesEmpty: false };
      }
      case 'sequence':
        return part.parts.map(build).reduce(concatenate, { first: [], last: [], matchesEmpty: true });
      case 'choice': {
        const options = mergeFrames(part.parts).map(build);
        return {
          first: options.flatMap(({ first }) => first),
          last: options.flatMap(({ last }) => last),
          matchesEmpty: options.some(({ matchesEmpty }) => matchesEmpty),
        };
      }
      case 'count':
        return buildCopies(part);
      case 'repeat': {
        const body = build(part.body);
        if (part.operator !== '?') link(body.last, body.first);
        return { ...body, matchesEmpty: body.matchesEmpty || part.operator !== '+' };
      }
    }
  }

  /** Each optional copy lies within the one before, which keeps the edges few. */
  function buildCopies({ least, most, body }: Extract<StackPattern, { kind: 'count' }>): Fragment {
    const known = positions.length;
    let whole: Fragment = { first: [], last: [], matchesEmpty: true };
    for (let copy = most ?? least + 1; copy > 0; copy--) {
      const isOpen = most === undefined && copy > least;
      const both = concatenate(build(isOpen ? { kind: 'repeat', operator: '*', body } : body), whole);
      whole = { ...both, matchesEmpty: both.matchesEmpty || copy > least };
      if (positions.length === known) break;
    }
    return whole;
  }

  return { ...build(pattern), positions, follow: follow.map((targets) => [...targets]) };
}

/** `a | b` as `[a b]`: one position, where a starred choice would otherwise have quadratically many edges. */
function mergeFrames(options: readonly StackPattern[]): readonly StackPattern[] {
  const isList = (option: StackPattern) => option.kind === 'frame' && !option.negated;
  const names = options.filter(isList).flatMap(frameNames);
  if (names.length === 0) return options;
  return [{ kind: 'frame', names, negated: false }, ...options.filter((option) => !isList(option))];
}
