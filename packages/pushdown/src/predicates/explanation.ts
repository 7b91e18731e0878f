import { type Atom, type Formula, magnitude, type Term } from '@moped/prover';
import { cached, NONE } from '@moped/system';
import { type Arrival, type Context, type Fact, sourceOf } from '../execution/facts.js';
import { arrivalsFromSource, type Tabulation } from '../execution/tabulation.js';
import type { AbstractProcedure, AbstractProgram, AbstractState } from '../proof/abstract-program.js';
import type { Task } from '../task.js';
import type { PredicateAbstraction } from './abstraction.js';
import type { Name, Vocabulary } from './vocabulary.js';

/** Tells users what an abstraction is made of. */
export class Explanation {
  private readonly texts = new Map<Formula, string>();
  private readonly taken = new Set<string>();

  constructor(
    private readonly task: Task,
    private readonly vocabulary: Vocabulary,
    private readonly abstraction: PredicateAbstraction,
    private readonly tabulation: Tabulation,
  ) {}

  predicates(): string[] {
    const formulas = this.tabulation.facts.flatMap((fact) => Object.values(this.abstraction.predicatesOf(fact)).flat());
    return [...new Set(formulas)].map((formula) => this.textOf(formula));
  }

  /** `goals` are the arrivals at the target. The tabulation must keep its edges. */
  program(goals: readonly Arrival[]): AbstractProgram {
    const { tabulation, abstraction } = this;
    const procedures = new Map<unknown, AbstractProcedure & { states: AbstractState[] }>();
    const entries = new Map<Context, AbstractState>();
    const states = tabulation.facts.map((fact) => {
      const { id, symbol, calls, isEntry } = fact.point;
      const procedure = cached(procedures, calls.entry, () => ({ symbol, states: [] }));
      const { cube, guesses } = abstraction.predicatesOf(fact);
      const texts = (formulas: readonly Formula[]) => formulas.map((formula) => this.textOf(formula));
      const state: AbstractState = {
        place: id,
        symbol,
        procedure,
        isInitial: !fact.origin,
        entry: undefined,
        cube: texts(cube),
        guesses: texts(guesses),
        steps: [],
      };
      if (isEntry) entries.set(tabulation.contextOf(fact), state);
      state.entry = entries.get(tabulation.contextOf(fact));
      procedure.states.push(state);
      return state;
    });
    const addStep = (arrival: Arrival, to: Fact | undefined) => {
      const exits = arrivalsFromSource(arrival).flatMap(({ departure }) =>
        departure.call ? [states[departure.fact.id]] : [],
      );
      states[sourceOf(arrival).fact.id].steps.push({ exits, to: to ? states[to.id] : 'target' });
    };
    for (const { arrival, to } of tabulation.allEdges) addStep(arrival, to);
    for (const arrival of goals) addStep(arrival, undefined);
    return { procedures: [...procedures.values()] };
  }

  /** Different predicates get different texts. */
  private textOf(formula: Formula): string {
    return cached(this.texts, formula, () => {
      let text = this.spell(formula);
      while (this.taken.has(text)) text += "'";
      this.taken.add(text);
      return text;
    });
  }

  private spell(formula: Formula): string {
    if (typeof formula === 'boolean') return String(formula);
    if (formula.kind !== 'in')
      return formula.operands
        .map((operand) => `(${this.spell(operand)})`)
        .join(formula.kind === 'and' ? ' && ' : ' || ');
    const { form, set } = formula;
    const { terms } = this.tabulation.executor.prover;
    const sum = this.spellTerm(terms.ofForm(form, 1n, 0n));
    const parts = set.map(({ low, high }) => {
      if (low === high) return `${sum} == ${low}`;
      return low <= form.low
        ? `${sum} <= ${high}`
        : high >= form.high
          ? `${sum} >= ${low}`
          : `${low} <= ${sum} <= ${high}`;
    });
    return parts.join(' || ');
  }

  private spellTerm({ form, scale, offset }: Term): string {
    const summands = (form?.atoms ?? []).map((atom, at) => ({
      factor: scale * (form?.factors[at] ?? 0n),
      text: this.spellAtom(atom),
    }));
    if (offset !== 0n || !form) summands.push({ factor: offset, text: '' });
    const spelt = summands.map(({ factor, text }, at) => {
      const size = magnitude(factor);
      const sign = factor < 0n ? (at === 0 ? '-' : ' - ') : at === 0 ? '' : ' + ';
      return sign + (text === '' ? size : size === 1n ? text : `${size}*${text}`);
    });
    return spelt.join('');
  }

  private spellAtom(atom: Atom): string {
    const operand = (term: Term) =>
      / /.test(this.spellTerm(term)) ? `(${this.spellTerm(term)})` : this.spellTerm(term);
    switch (atom.kind) {
      case 'unknown': {
        const { variable, atEntry, symbol } = this.vocabulary.nameOf(atom) as Name;
        const procedure = symbol === NONE ? undefined : this.task.procedureOf?.(symbol);
        const name = procedure === undefined ? variable.name : `${procedure}::${variable.name}`;
        return atEntry ? `old(${name})` : name;
      }
      case 'floor':
        return `floor(${operand(atom.dividend)} / ${atom.divisor})`;
      case 'operation':
        return `(${operand(atom.left)} ${atom.operator} ${operand(atom.right)})`;
      case 'conditional':
        return `(${this.spell(atom.condition)} ? ${operand(atom.whenTrue)} : ${operand(atom.whenFalse)})`;
    }
  }
}
