import { type Formula, type GeneralisedAutomaton, negation } from '@moped/ltl';
import type { Diagnostics, SourceText, Span } from '@moped/system';
import { type AtomTable, toFormula } from '../../formulas/lower.js';
import { suggest } from '../../text/suggestions.js';
import type { ClaimStatement, ClaimTree } from '../tree.js';

const ACCEPTING = 0;
/** The state after the last statement, after a failed assertion, and at a label `end…`. It accepts whatever follows. */
const END = 0;
/** A state without moves. */
const STUCK = 1;
const TRUE: Formula = { kind: 'constant', value: true };
/** Spin makes a jump with such a label a step of its own. */
const SPECIAL_LABEL = /^(accept|progress)/;

/** A statement, with the states around it. */
interface ClaimState {
  readonly statement: ClaimStatement;
  readonly next: number;
  /** Where `break` leads. */
  readonly exit: number | undefined;
  /** The first statement of each option, or of the block. */
  readonly inner: number[];
}

interface Move {
  readonly guard: Formula | 'else';
  readonly to: number;
}

/** One state for each statement. As in Spin, each reads a letter, except for most jumps. */
export function automatonOfClaim(
  tree: ClaimTree,
  source: SourceText,
  table: AtomTable,
  diagnostics: Diagnostics,
): GeneralisedAutomaton {
  return new ClaimReader(source, table, diagnostics).read(tree);
}

class ClaimReader {
  private readonly places = new Map<number, ClaimState>();
  private readonly labelled = new Map<string, number>();
  private readonly landings = new Map([END, STUCK].map((state) => [state, state]));
  private stateCount = 2;

  constructor(
    private readonly source: SourceText,
    private readonly table: AtomTable,
    private readonly diagnostics: Diagnostics,
  ) {}

  read({ statements }: ClaimTree): GeneralisedAutomaton {
    const first = this.layOut(statements, END, undefined);
    const edges = [[{ guard: TRUE, to: END, sets: [ACCEPTING] }], []];
    for (const [state, { statement }] of this.places) {
      const sets = statement.labels.some(({ value }) => value.startsWith('accept')) ? [ACCEPTING] : [];
      const moves = this.movesOf(state);
      edges[state] = moves.map(({ guard, to }, index) => ({
        guard: guard === 'else' ? noneOf(moves.slice(0, index)) : guard,
        to: this.landing(to),
        sets,
      }));
    }
    return { initial: [this.landing(first)], required: [ACCEPTING], edges };
  }

  /** Numbers the statements, and gives the state of the first. */
  private layOut(statements: readonly ClaimStatement[], after: number, exit: number | undefined): number {
    const first = this.stateCount;
    this.stateCount += statements.length;
    for (const [index, statement] of statements.entries()) {
      const state = first + index;
      const next = index + 1 < statements.length ? state + 1 : after;
      for (const { value, span } of statement.labels) {
        if (this.labelled.has(value)) this.fail(`the label '${value}' is defined twice`, span);
        this.labelled.set(value, state);
      }
      const inner: number[] = [];
      this.places.set(state, { statement, next, exit, inner });
      for (const part of 'options' in statement ? statement.options : 'body' in statement ? [statement.body] : [])
        inner.push(statement.kind === 'do' ? this.layOut(part, state, next) : this.layOut(part, next, exit));
    }
    return first;
  }

  /** An `else` is taken if no move before it can be. */
  private movesOf(state: number): Move[] {
    const { statement, next, inner } = this.placeOf(state);
    switch (statement.kind) {
      case 'guard':
        return [{ guard: toFormula(statement.condition, this.source, this.table), to: next }];
      case 'assert': {
        const guard = toFormula(statement.condition, this.source, this.table);
        return [
          { guard, to: next },
          { guard: negation(guard), to: END },
        ];
      }
      case 'else':
        return [{ guard: 'else', to: next }];
      case 'goto':
      case 'break':
        return [{ guard: TRUE, to: this.targetOf(state) as number }];
      case 'block':
        return this.movesOf(inner[0]);
      case 'atomic':
        return this.atomicMoves(inner[0], statement.body);
      default: {
        const isElse = (first: number) => this.placeOf(first).statement.kind === 'else';
        const options = [...inner.filter((first) => !isElse(first)), ...inner.filter(isElse)];
        const moves = options.flatMap((first) => this.movesOf(first));
        if (moves.filter(({ guard }) => guard === 'else').length > 1)
          this.fail(`this '${statement.kind}' has more than one 'else' to choose from`, statement.span);
        return moves;
      }
    }
  }

  /** All the statements read the same letter. */
  private atomicMoves(first: number, body: readonly ClaimStatement[]): Move[] {
    const moves: Move[] = [];
    const passed: Formula[] = [];
    const allPassed = (...last: Formula[]): Formula => ({
      kind: 'junction',
      operator: '&&',
      operands: [...passed, ...last],
    });
    for (const [index, statement] of body.entries()) {
      const jump = this.targetOf(first + index);
      if (statement.labels.length > 0 || !(jump !== undefined || 'condition' in statement))
        this.fail("an 'atomic' may hold only guards, assertions and a jump, without labels", statement.span);
      if (!('condition' in statement)) return [...moves, { guard: allPassed(TRUE), to: jump as number }];
      const condition = toFormula(statement.condition, this.source, this.table);
      if (statement.kind === 'assert') moves.push({ guard: allPassed(negation(condition)), to: END });
      else if (index > 0) moves.push({ guard: allPassed(negation(condition)), to: STUCK });
      passed.push(condition);
    }
    return [...moves, { guard: allPassed(TRUE), to: this.placeOf(first + body.length - 1).next }];
  }

  /** Undefined unless the statement is a jump. */
  private targetOf(state: number): number | undefined {
    const { statement, exit } = this.placeOf(state);
    if (statement.kind === 'break') return exit ?? this.fail("this 'break' is in no 'do'", statement.span);
    if (statement.kind !== 'goto') return undefined;
    const { value, span } = statement.label;
    return (
      this.labelled.get(value) ??
      this.fail(`the claim has no label '${value}'`, span, suggest(value, this.labelled.keys()))
    );
  }

  /** Where control comes to rest when it arrives at a state. */
  private landing(arrival: number): number {
    const passed = new Set<number>();
    let state = arrival;
    while (!this.landings.has(state)) {
      const { labels, span } = this.placeOf(state).statement;
      if (passed.has(state)) this.fail('these jumps go round without a statement between them', span);
      passed.add(state);
      const target = labels.some(({ value }) => SPECIAL_LABEL.test(value)) ? undefined : this.targetOf(state);
      if (labels.some(({ value }) => value.startsWith('end'))) this.landings.set(state, END);
      else if (target === undefined) this.landings.set(state, state);
      else state = target;
    }
    const landing = this.landings.get(state) as number;
    for (const jump of passed) this.landings.set(jump, landing);
    return landing;
  }

  private placeOf(state: number): ClaimState {
    return this.places.get(state) as ClaimState;
  }

  private fail(message: string, span: Span, hint?: string): never {
    return this.diagnostics.fail(message, this.source.locate(span), hint);
  }
}

function noneOf(moves: readonly Move[]): Formula {
  const operands = moves.flatMap(({ guard }) => (guard === 'else' ? [] : guard));
  return operands.length > 0 ? negation({ kind: 'junction', operator: '||', operands }) : TRUE;
}
