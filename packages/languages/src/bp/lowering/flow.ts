import { type Expression, type Head, NONE, type Poll, RuleTable, type StackTest } from '@moped/system';
import { suggest } from '../../text/suggestions.js';
import type * as bp from '../grammar/tree.js';
import { SKIP_ACTION } from './actions.js';
import { Calls } from './calls.js';
import type { Invariant } from './invariant.js';
import type { CallMeaning, Meaning, Meanings } from './meanings.js';
import { counted } from './reporter.js';
import type { Tables } from './resolver.js';
import type { SymbolTable } from './symbols.js';
import type { Frame } from './variables.js';

interface Jump {
  readonly rule: number;
  readonly label: bp.Identifier;
  readonly occurrence: bp.Occurrence;
}

/** An `if` or `while` that is being read. */
interface Compound {
  /** The symbol of its latest test, and the action that leaves it when it fails. */
  readonly test: number;
  readonly otherwise: number;
  /** The list of rules that leave its finished branches. */
  readonly exits: number;
}

const STATEMENTS_PER_POLL = 256;
const REPEATED = -2;

/** Turns the statements of one procedure after another into symbols and rules. */
export class FlowBuilder {
  readonly rules = new RuleTable();
  readonly calls: Calls;
  /** By the symbol of an `assert`, where it fails. */
  readonly assertions = new Map<number, Expression>();
  readonly checkpoints = new Map<StackTest, Head[]>();

  private statementCount = 0;
  private procedure!: bp.Procedure;
  private frame!: Frame;
  private invariant!: Invariant;
  /** The symbol of each label, or REPEATED. */
  private readonly labels = new Map<string, number>();
  private readonly jumps: Jump[] = [];
  private readonly open: Compound[] = [];
  /** The rules that lead to whatever comes next. Until that is known, their `nextSymbol` links them in a list. */
  private loose = NONE;
  /** The last label that no statement has followed yet. */
  private looseLabel: bp.Identifier | undefined;

  constructor(
    private readonly symbols: SymbolTable,
    private readonly meanings: Meanings,
    private readonly tables: Tables,
    private readonly poll: Poll,
  ) {
    this.calls = new Calls(this.rules, symbols, tables);
  }

  addProcedure(procedure: bp.Procedure, body: readonly bp.Statement[], frame: Frame, invariant: Invariant): void {
    this.procedure = procedure;
    this.frame = frame;
    this.invariant = invariant;
    for (let index = 0; index < body.length; index++) this.add(body[index]);
    this.addRule(this.addSymbol(procedure.end, 'end'.length), NONE, this.arbitraryResults());
    if (this.jumps.length > 0) this.resolveJumps();
    if (this.labels.size > 0) this.labels.clear();
  }

  private add(statement: bp.Statement): void {
    switch (statement.kind) {
      case 'simple':
        this.addSimple(statement);
        break;
      case 'label':
        this.addLabel(statement);
        break;
      case 'if':
      case 'while':
        this.open.push(this.addTest(statement, NONE));
        break;
      case 'elsif':
        this.open.push(this.addTest(statement, this.endBranch(false)));
        break;
      case 'else':
        this.open.push({ test: NONE, otherwise: NONE, exits: this.endBranch(false) });
        break;
      default:
        this.loose = this.takeLoose(this.endBranch(statement.kind === 'od'));
    }
  }

  private addTest(occurrence: bp.Occurrence, exits: number): Compound {
    const test = this.addStatement(occurrence);
    const { action, otherwise } = this.meaningAt(test, occurrence);
    this.addStep(test, action);
    return { test, otherwise, exits };
  }

  /** Closes the innermost branch or loop body, and goes on where its test fails. Gives the exits so far. */
  private endBranch(isLoop: boolean): number {
    const { test, otherwise, exits } = this.open.pop() as Compound;
    const label = this.looseLabel;
    if (label)
      this.tables.reporter.atName(label, undefined, `no statement follows the label '${label.name}'`, "add 'skip;'");
    this.looseLabel = undefined;
    if (isLoop) this.tieLoose(test);
    const allExits = this.takeLoose(exits);
    this.addStep(test, otherwise);
    return allExits;
  }

  private addSimple(occurrence: bp.Occurrence): void {
    const { phrase } = occurrence;
    const { verb } = phrase;
    if (verb === 'enforce' || (verb === 'decl' && !(phrase.command as bp.Declaration).initialiser)) return;
    const symbol = this.addStatement(occurrence);
    const { action, condition, call } = this.meaningAt(symbol, occurrence);
    const command = verb === 'return' || verb === 'goto' ? phrase.command : undefined;
    if (call) this.addCall(symbol, call);
    else if (command?.kind === 'return') this.addReturn(symbol, command.values.length, action, occurrence);
    else if (command?.kind === 'goto') {
      for (const label of command.labels)
        this.jumps.push({ rule: this.addRule(symbol, NONE, action), label, occurrence });
    } else {
      if (verb === 'assert') this.assertions.set(symbol, condition);
      const isGuard = action === NONE || verb === 'assume' || verb === 'assert';
      this.addStep(symbol, isGuard ? action : this.invariant.keptBy(action));
    }
  }

  private meaningAt(symbol: number, occurrence: bp.Occurrence): Meaning {
    const { stackTests } = this.tables;
    const known = stackTests.length;
    const meaning = this.meanings.of(occurrence, this.frame);
    for (let at = known; at < stackTests.length; at++) this.checkpoints.set(stackTests[at], [{ control: 0, symbol }]);
    return meaning;
  }

  private addCall(symbol: number, call: CallMeaning): void {
    const returnPoint = this.symbols.addReturnPoint(symbol);
    this.calls.add(this.rules.add(0, symbol, 0, NONE, returnPoint, SKIP_ACTION, 0), call);
    this.addStep(returnPoint, SKIP_ACTION);
  }

  private addReturn(symbol: number, valueCount: number, action: number, occurrence: bp.Occurrence): void {
    const { name, resultCount } = this.procedure;
    if (valueCount > 0 && valueCount !== resultCount) {
      const hint = `to return ${valueCount}, declare it '${valueCount === 1 ? 'bool' : `bool<${valueCount}>`} ${name}'`;
      this.tables.reporter.atPhrase(
        occurrence,
        `'${name}' returns ${counted(resultCount, 'value')}, not ${valueCount}`,
        hint,
      );
    }
    this.addRule(symbol, NONE, valueCount > 0 ? action : this.arbitraryResults());
  }

  private arbitraryResults(): number {
    const { resultCount } = this.procedure;
    return resultCount > 0
      ? this.tables.actions.numberOf({ writes: this.tables.variables.results.slice(0, resultCount), constraints: [] })
      : SKIP_ACTION;
  }

  private addLabel(label: bp.Identifier): void {
    const { name } = label;
    this.labels.set(name, this.labels.has(name) ? REPEATED : this.symbols.count);
    this.symbols.labels.push({ name, symbol: this.symbols.count });
    this.looseLabel = label;
  }

  private resolveJumps(): void {
    for (const { rule, label, occurrence } of this.jumps.splice(0)) {
      const target = this.labels.get(label.name);
      if (target === REPEATED) {
        const message = `the label '${label.name}' occurs twice in '${this.procedure.name}'`;
        this.tables.reporter.atName(
          label,
          occurrence,
          message,
          "rename one, so that this 'goto' has one place to go to",
        );
      } else if (target !== undefined) this.rules.nextSymbol[rule] = target;
      else {
        const hint = suggest(label.name, this.labels.keys()) ?? "a 'goto' stays within its procedure";
        this.tables.reporter.atName(label, occurrence, `'${this.procedure.name}' has no label '${label.name}'`, hint);
      }
    }
  }

  private addStatement({ phrase, start }: bp.Occurrence): number {
    return this.addSymbol(start, phrase.end - phrase.start);
  }

  private addSymbol(start: number, length: number): number {
    const symbol = this.symbols.add(start, length, this.frame.index);
    if (++this.statementCount % STATEMENTS_PER_POLL === 0) this.poll();
    this.tieLoose(symbol);
    this.looseLabel = undefined;
    return symbol;
  }

  private addStep(symbol: number, action: number): void {
    if (action !== NONE) this.loose = this.addRule(symbol, this.loose, action);
  }

  private addRule(symbol: number, next: number, action: number): number {
    return this.rules.add(0, symbol, 0, next, NONE, action, 0);
  }

  private tieLoose(target: number): void {
    const { nextSymbol } = this.rules;
    while (this.loose !== NONE) {
      const rule = this.loose;
      this.loose = nextSymbol[rule];
      nextSymbol[rule] = target;
    }
  }

  /** Moves the loose rules to the front of another list. */
  private takeLoose(list: number): number {
    const { nextSymbol } = this.rules;
    const first = this.loose;
    if (first === NONE) return list;
    let last = first;
    while (nextSymbol[last] !== NONE) last = nextSymbol[last];
    nextSymbol[last] = list;
    this.loose = NONE;
    return first;
  }
}
