import {
  Alternation,
  type ILookaheadStrategy,
  type IOrAlt,
  type IProduction,
  type IToken,
  NonTerminal,
  Option,
  type OptionalProductionType,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  RepetitionWithSeparator,
  type Rule,
  Terminal,
} from 'chevrotain';

type Compound = IProduction & { readonly idx?: number; readonly definition: IProduction[] };

/** The token types that a piece of grammar can begin with, and whether it can be empty. */
interface Beginning {
  readonly types: number[];
  readonly canBeEmpty: boolean;
}

/** The parser, on which Chevrotain calls the functions made here. */
interface Peeking {
  LA_FAST(distance: 1): IToken;
}

const OPTIONAL_PRODUCTIONS = {
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionWithSeparator,
  RepetitionMandatoryWithSeparator,
} satisfies Record<OptionalProductionType, unknown>;

/**
 * Chevrotain's decisions with one token of lookahead, from plain FIRST sets. Its general search for paths of k tokens
 * takes longer than reading a small model does.
 */
export const ONE_TOKEN_LOOKAHEAD: ILookaheadStrategy = {
  validate: () => [],

  buildLookaheadForAlternation({ rule, prodOccurrence, hasPredicates }) {
    const beginnings = find(rule, Alternation, prodOccurrence).definition.map((option) => beginningOf([option]));
    if (hasPredicates)
      return function (this: Peeking, options?: IOrAlt<unknown>[]) {
        const type = this.LA_FAST(1).tokenTypeIdx;
        const chosen = beginnings.findIndex(
          ({ types, canBeEmpty }, index) =>
            (canBeEmpty || types.includes(type)) && options?.[index].GATE?.call(this) !== false,
        );
        return chosen < 0 ? undefined : chosen;
      };
    const table = tableOf(beginnings);
    const empty = beginnings.findIndex(({ canBeEmpty }) => canBeEmpty);
    const otherwise = empty < 0 ? undefined : empty;
    return function (this: Peeking) {
      const type = this.LA_FAST(1).tokenTypeIdx;
      return type < table.length && table[type] > 0 ? table[type] - 1 : otherwise;
    };
  },

  buildLookaheadForOptional({ rule, prodOccurrence, prodType }) {
    const beginning = beginningOf(find(rule, OPTIONAL_PRODUCTIONS[prodType], prodOccurrence).definition);
    const table = tableOf([beginning]);
    const { canBeEmpty } = beginning;
    return function (this: Peeking) {
      const type = this.LA_FAST(1).tokenTypeIdx;
      return (type < table.length && table[type] > 0) || canBeEmpty;
    };
  },
};

function find(rule: Rule, kind: abstract new (...parts: never[]) => unknown, occurrence: number): Compound {
  const pending: Compound[] = [rule];
  for (let at = 0; ; at++) {
    const part = pending[at];
    if (part.constructor === kind && part.idx === occurrence) return part;
    if (!(part instanceof Terminal || part instanceof NonTerminal)) pending.push(...(part.definition as Compound[]));
  }
}

/** By token type, the first alternative that can begin with it, plus one. */
function tableOf(beginnings: readonly Beginning[]): Uint8Array {
  const table = new Uint8Array(Math.max(0, ...beginnings.flatMap(({ types }) => types)) + 1);
  beginnings.forEach(({ types }, index) => {
    for (const type of types) table[type] ||= index + 1;
  });
  return table;
}

function beginningOf(sequence: readonly IProduction[]): Beginning {
  const types: number[] = [];
  return { types, canBeEmpty: sequence.every((part) => collect(part, types)) };
}

/** Adds the types that a part can begin with, and tells whether it can be empty. */
function collect(part: IProduction, types: number[]): boolean {
  if (part instanceof Terminal) {
    const { tokenTypeIdx, categoryMatches = [] } = part.terminalType;
    types.push(tokenTypeIdx as number, ...categoryMatches);
    return false;
  }
  const { definition } = part as Compound;
  if (part instanceof Alternation) return definition.filter((option) => collect(option, types)).length > 0;
  const isOptional = part instanceof Option || part instanceof Repetition || part instanceof RepetitionWithSeparator;
  return definition.every((inner) => collect(inner, types)) || isOptional;
}
