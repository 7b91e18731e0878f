import { AtomTable, parseFormula, type SourcedAtom, toFormula } from '@moped/languages';
import { type Formula, holdsOn, isWeak, type Letter, negation, sampleWord } from '@moped/ltl';
import { type Diagnostic, Diagnostics, InternalError, polling, SourceText } from '@moped/system';
import type { Limits, Options } from '../api/request.js';
import { Budget } from '../limits/budget.js';
import { translateFormula } from './translation.js';
import { refuseWalks } from './walks.js';

export interface FormulaOptions extends Limits {
  readonly ltlPrecedence?: Options['ltlPrecedence'];
  /** The emptiness check. Default `scc`. */
  readonly cycles?: 'scc' | 'nested-dfs';
}

export interface FormulaEdge {
  /** A disjunction of conjunctions; `[[]]` is true. `atom` is an index into the automaton's propositions. */
  readonly guard: readonly (readonly { readonly atom: number; readonly positive: boolean }[])[];
  readonly to: number;
}

/** A Büchi automaton for the words that satisfy a formula. */
export interface FormulaAutomaton {
  readonly formula: string;
  /** As they are written in the formula. */
  readonly propositions: readonly string[];
  /** The first is initial. An edge reads one letter. */
  readonly states: readonly { readonly accepting: boolean; readonly edges: readonly FormulaEdge[] }[];
  /** Does no cycle pass both accepting and other states? */
  readonly weak: boolean;
  readonly notes: readonly Diagnostic[];
}

/** The stem, then the loop for ever. A letter lists the propositions that hold in it. */
export interface SampleWord {
  readonly stem: readonly (readonly string[])[];
  readonly loop: readonly (readonly string[])[];
}

export interface Satisfiability {
  readonly verdict: 'YES' | 'NO';
  /** With YES, a word that satisfies the formula. */
  readonly word?: SampleWord;
  readonly notes: readonly Diagnostic[];
}

export interface Equivalence {
  readonly verdict: 'YES' | 'NO';
  /** With NO, a word that satisfies only one of the formulas, and which. */
  readonly word?: SampleWord;
  readonly satisfies?: 'first' | 'second';
  readonly notes: readonly Diagnostic[];
}

/** Translates an LTL formula. Here and below, there is no model: propositions are independent of one another. */
export function automatonOf(formula: string, options: FormulaOptions = {}): FormulaAutomaton {
  const inquiry = new Inquiry(options);
  const automaton = translateFormula(inquiry.read(formula), inquiry.poll);
  const states = automaton.edges.map((edges, state) => ({ accepting: automaton.accepting[state], edges }));
  return { formula, propositions: inquiry.propositions(), states, weak: isWeak(automaton), notes: inquiry.notes };
}

/** Does some word satisfy the formula? */
export function satisfiable(formula: string, options: FormulaOptions = {}): Satisfiability {
  const inquiry = new Inquiry(options);
  const word = inquiry.wordSatisfying(inquiry.read(formula));
  return { verdict: word ? 'YES' : 'NO', ...(word && { word }), notes: inquiry.notes };
}

/** Do the same words satisfy both formulas? */
export function equivalent(formula: string, other: string, options: FormulaOptions = {}): Equivalence {
  const inquiry = new Inquiry(options);
  const [first, second] = [inquiry.read(formula), inquiry.read(other, 'other formula')];
  const { notes } = inquiry;
  for (const satisfies of ['first', 'second'] as const) {
    const operands = satisfies === 'first' ? [first, negation(second)] : [negation(first), second];
    const word = inquiry.wordSatisfying({ kind: 'junction', operator: '&&', operands });
    if (word) return { verdict: 'NO', word, satisfies, notes };
  }
  return { verdict: 'YES', notes };
}

/** Names that were hardly meant as names. `Grant` was, though Spot reads `G rant`. */
const READINGS_BY_SPOT: readonly (readonly [RegExp, (name: string) => string])[] = [
  [/^[XFG]+([a-z](_?\d+)?|true|false)$/, (name) => name.replace(/^[XFG]+/, '$& ')],
  [/^(0|1|true|false)$/i, (name) => String(/^[1t]/i.test(name))],
];

/** What the formulas of one question share. */
class Inquiry {
  private readonly table: AtomTable;
  private readonly diagnostics = new Diagnostics();
  readonly notes = this.diagnostics.items;
  readonly poll: () => void;

  constructor(private readonly options: FormulaOptions) {
    this.table = new AtomTable(options.ltlPrecedence === 'moped');
    const budget = new Budget(options);
    budget.meter.phase = 'translating the formula';
    this.poll = budget.poll;
  }

  read(text: string, name = 'formula'): Formula {
    const source = new SourceText(name, text);
    const parse = () => parseFormula(source, 'ltl', this.options.ltlPrecedence ?? 'textbook', this.diagnostics);
    const formula = polling(this.poll, () => {
      const tree = parse();
      refuseWalks(
        tree,
        source,
        { subject: 'for a formula by itself, whose automaton has no stack', takesPast: true },
        this.diagnostics,
      );
      return toFormula(tree, source, this.table);
    });
    this.warnOfSpotReading();
    return formula;
  }

  /** Spot reads `GFa` as operators and `1` as true, and no model is here to reject them as unknown names. */
  private warnOfSpotReading(): void {
    for (const [pattern, meant] of READINGS_BY_SPOT) {
      const atom = this.table.atoms.find((each) => pattern.test(spellingOf(each)));
      if (!atom) continue;
      const name = spellingOf(atom);
      this.diagnostics.warningOnce(
        `'${name}' is read as a proposition`,
        atom.source.locate(atom.tree.span),
        `did you mean '${meant(name)}'? --ltl-precedence spot reads formulas as Spot does`,
      );
    }
  }

  propositions(): string[] {
    return this.table.atoms.map(spellingOf);
  }

  wordSatisfying(formula: Formula): SampleWord | undefined {
    const word = sampleWord(translateFormula(formula, this.poll), this.options.cycles ?? 'scc', this.poll);
    if (!word) return undefined;
    if (!holdsOn(formula, word, this.poll))
      throw new InternalError('the automaton accepts a word that its formula does not');
    const names = this.propositions();
    const named = (letter: Letter) => names.filter((_, atom) => letter.has(atom));
    return { stem: word.stem.map(named), loop: word.loop.map(named) };
  }
}

function spellingOf({ tree: { span }, source }: SourcedAtom): string {
  return source.text.slice(span.start, span.end);
}
