import { type Action, cached, reference, SKIP, type Variable } from '@moped/system';
import type * as form from '../../program/form.js';
import { Demand, type Enforcement } from '../../program/lowering/enforcement.js';
import { DeferredAction, isWanted, type Wanted } from '../../program/meaning/actions.js';
import { Evaluator } from '../../program/meaning/evaluator.js';
import { type DataCommand, type Meaning, meaningOf } from '../../program/meaning/meanings.js';
import { ExpressionTyper } from '../typing/expressions.js';
import { type Globals, Namespace } from '../typing/namespace.js';
import type { Signatures } from '../typing/signatures.js';
import { StatementTyper } from '../typing/statements.js';
import { Code, type Lexer } from './lexer.js';
import { TreeReader } from './tree-reader.js';

export type Kind = Parameters<TreeReader['command']>[0];

/** Lowers ranges of tokens when asked. No skimmed local hides a global, so a text means the same wherever it stands. */
export class SkimmedText {
  readonly typer: StatementTyper;
  private readonly names: Namespace;
  private readonly known = new Map<string, Meaning>();
  private readonly demands = new Map<string, Demand>();
  /** By code. */
  private readonly variables = new Map<number, Variable>();
  /** Which names are of wanted variables. */
  private readonly marks = new WeakMap<ReadonlySet<Variable>, { size: number; isWanted: Int8Array }>();

  constructor(
    readonly lexer: Lexer,
    readonly tables: Globals,
    signatures: Signatures,
  ) {
    const { variables } = tables;
    this.names = new Namespace(tables, {
      scope: [],
      get: (name) => variables.globals.get(name) ?? variables.local(name),
    });
    this.typer = new StatementTyper(this.names, signatures, variables.results);
  }

  meaningOf(kind: Kind, first: number, limit: number): Meaning {
    const opening = kind === 'assign' ? first : first - 1;
    return cached(this.known, this.textOf(opening, limit), () =>
      meaningOf(this.typer.command(new TreeReader(this.lexer, first, limit).command(kind)) as DataCommand, this.tables),
    );
  }

  mentions(first: number, limit: number, wanted: Wanted): boolean {
    if (!wanted) return true;
    const { codes } = this.lexer;
    const marks = this.marksFor(wanted);
    for (let at = first; at < limit; at++) {
      const code = codes[at];
      if (code < Code.FirstName) continue;
      marks[code] ||= wanted.has(this.variableOf(code)) ? 1 : -1;
      if (marks[code] === 1) return true;
    }
    return false;
  }

  /** The conjuncts of a condition that mention a wanted variable. */
  demandsOf(first: number, limit: number, wanted: Wanted): Demand[] {
    const { codes } = this.lexer;
    const found: Demand[] = [];
    for (let at = first, start = first, depth = 0; at <= limit; at++) {
      const code = at < limit ? codes[at] : Code.And;
      if (code === Code.Open || code === Code.OpenBracket) depth++;
      else if (code === Code.Close || code === Code.CloseBracket) depth--;
      else if (depth > 0) continue;
      else if (code === Code.Or || code === Code.Xor || code === Code.Implies || code === Code.Question)
        return [this.demandOf(first, limit)];
      else if (code === Code.And) {
        if (this.mentions(start, at, wanted)) found.push(this.demandOf(start, at));
        start = at + 1;
      }
    }
    return found;
  }

  private demandOf(first: number, limit: number): Demand {
    const { lexer, tables } = this;
    return cached(this.demands, this.textOf(first, limit).trimEnd(), () => {
      const variables = new Set<Variable>();
      for (let at = first; at < limit; at++)
        if (lexer.codes[at] >= Code.FirstName) variables.add(this.variableOf(lexer.codes[at]));
      const lower = () =>
        new Evaluator(tables).canHold(
          new ExpressionTyper(this.names).condition(new TreeReader(lexer, first, limit).formula()),
        );
      return new Demand([...variables], lower, tables.actions);
    });
  }

  textOf(first: number, limit: number): string {
    return this.lexer.text.slice(this.lexer.starts[first], this.lexer.starts[limit]);
  }

  variableOf(code: number): Variable {
    return cached(this.variables, code, () => this.names.lookUp(this.lexer.nameOf(code)) as Variable);
  }

  /**
   * By the code of a name: 1 if it is wanted, -1 if not, 0 if not yet looked up. They are reset when the set has
   * grown.
   */
  private marksFor(wanted: ReadonlySet<Variable>): Int8Array {
    let marks = this.marks.get(wanted);
    if (marks?.size !== wanted.size || marks.isWanted.length < this.lexer.codeCount) {
      marks = { size: wanted.size, isWanted: new Int8Array(this.lexer.codeCount) };
      this.marks.set(wanted, marks);
    }
    return marks.isWanted;
  }
}

export class StatementAction extends DeferredAction {
  constructor(
    private readonly text: SkimmedText,
    private readonly kind: Kind,
    private readonly first: number,
    private readonly limit: number,
    /** The `enforce` that must hold afterwards. Undefined marks the action of the branch in which a test fails. */
    private readonly invariant: Enforcement | undefined,
  ) {
    super();
  }

  protected lower(wanted: Wanted): Action {
    const { text, kind, first, limit, invariant } = this;
    const isNeeded =
      text.mentions(first, limit, wanted) || (kind === 'return' && isWanted(text.tables.variables.results, wanted));
    if (!isNeeded) return SKIP;
    const { action, otherwise } = text.meaningOf(kind, first, limit);
    return invariant ? invariant.keptBy(action, wanted) : otherwise;
  }
}

export class SkimmedCall implements form.Call {
  constructor(
    private readonly text: SkimmedText,
    private readonly first: number,
    private readonly limit: number,
    readonly callee: form.Signature,
    private readonly targetCount: number,
  ) {}

  get arguments(): form.Assignment[] {
    const { lexer, typer } = this.text;
    return typer.argumentsOf(
      new TreeReader(lexer, this.first + 2 * this.targetCount + 2, this.limit).formulas(),
      this.callee,
    );
  }

  /** If the callee's results are Booleans, the skimmer has checked all there is to check. */
  get results(): form.Assignment[] {
    const { text, first, callee } = this;
    const assignments: form.Assignment[] = [];
    for (let at = 0; at < this.targetCount; at++)
      assignments.push({
        target: text.variableOf(text.lexer.codes[first + 2 * at]),
        value: reference(callee.results[at]),
      });
    return assignments;
  }

  /** With an integer among them, the arguments and results may have the wrong type. They cannot fail. */
  typed(): form.Call {
    const { text, callee } = this;
    const targets = this.targetCount > 0 ? new TreeReader(text.lexer, this.first, this.limit).names() : [];
    return { callee, arguments: this.arguments, results: text.typer.resultsOf(targets, callee) };
  }
}
