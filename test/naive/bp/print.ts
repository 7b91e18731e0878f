import { Listing } from '../listing.js';
import type { Random } from '../random.js';
import { printCell, printExpression } from './print-expressions.js';
import {
  type Expression,
  type Procedure,
  type Program,
  type Simple,
  type Statement,
  statementsIn,
  type Targets,
  type Type,
} from './tree.js';

/** Prints one statement or test to a line, so that a line names a place. */
class ProgramPrinter {
  readonly listing: Listing;
  /** The assignments that also declare their target. */
  private readonly declaring = new Set<Simple>();

  constructor(
    private readonly program: Program,
    private readonly spelling: Random,
  ) {
    this.listing = new Listing(spelling, ['// fi od end', '/* goto L0; // */']);
    if (program.procedures[0].types) this.listing.add('define TWO 1 + 1');
    const plain = program.globals.filter(({ initially, type }) => initially === undefined && !type);
    this.declare(plain.map(({ name }) => name));
    for (const { name, type, initially } of program.globals) {
      if (type)
        this.listing.add(`decl ${this.typed(name, type)}${initially === undefined ? '' : ` := ${Number(initially)}`};`);
      else if (initially !== undefined)
        this.listing.add(`decl ${name} := ${this.text({ op: 'constant', value: initially })};`);
    }
    for (const procedure of program.procedures) this.procedure(procedure);
  }

  private text(...expressions: Expression[]): string {
    return expressions.map((expression) => printExpression(expression, this.spelling)).join(', ');
  }

  private typed(name: string, { bits, length, first }: Type = {}): string {
    const size = (value: number) => (value === 2 ? this.spelling.pick(['2', 'TWO']) : value);
    const dimension = length ? `[${first ? `${first}, ${first + length - 1}` : size(length)}]` : '';
    return bits ? `int ${name}${dimension}(${size(bits)})` : name + dimension;
  }

  private targets({ targets, indices }: Targets): string {
    return targets.map((name, at) => printCell(name, indices?.[at], this.spelling)).join(', ');
  }

  private decider(condition: Expression): string {
    return this.spelling.chance(0.4) ? this.text(condition) : `(${this.text(condition)})`;
  }

  private declare(names: readonly string[], indent = ''): void {
    const rows = this.spelling.chance(0.3) ? names : [names.join(', ')];
    if (names.length > 0) for (const row of rows) this.listing.add(`${indent}decl ${row};`);
  }

  private procedure(procedure: Procedure): void {
    const { spelling, listing } = this;
    const { name, parameters, results, enforce, body } = procedure;
    const types = [
      ['void ', '', 'dfs void '],
      ['bool ', 'bool<1> '],
    ][results] ?? [`bool<${results}> `];
    const listed = procedure.resultTypes?.map((type) => (type ? `int(${type.bits})` : 'bool')).join(', ');
    const formals = parameters.map((each) => this.typed(each, procedure.types?.[each]));
    listing.add(`${listed ? `${listed} ` : spelling.pick(types)}${name}(${formals.join(', ')}) begin`);
    const typed = procedure.locals.filter((local) => procedure.types?.[local]);
    for (const local of typed) listing.add(`  decl ${this.typed(local, procedure.types[local])};`);
    const declared = procedure.locals.filter(
      (local) => !typed.includes(local) && !this.declareByAssignment(local, procedure),
    );
    const late = declared.filter((local) => !this.isGlobal(local) && spelling.chance(0.1));
    this.declare(
      declared.filter((local) => !late.includes(local)),
      '  ',
    );
    if (enforce) listing.add(`  enforce ${this.text(enforce)};`);
    this.block(body.slice(0, 1), '  ', false);
    this.declare(late, '  ');
    this.block(body.slice(1), '  ', true);
    listing.add('end', procedure);
  }

  private isGlobal(name: string): boolean {
    return this.program.globals.some((global) => global.name === name);
  }

  /** Decides whether an assignment declares this local, by `decl x := e` or implicitly. */
  private declareByAssignment(local: string, { body }: Procedure): boolean {
    const first = statementsIn(body).find(
      (each) => (each.kind === 'assign' || each.kind === 'call') && each.targets.includes(local),
    );
    if (!first || this.isGlobal(local) || !this.spelling.chance(0.4)) return false;
    const alone = first.kind === 'assign' && first.targets.length === 1 && !first.constraint;
    if (alone && first.labels.length === 0 && this.spelling.chance(0.7)) this.declaring.add(first);
    return true;
  }

  /** `closed` says that a keyword follows before which the semicolon is optional. */
  private block(body: readonly Statement[], indent: string, closed: boolean): void {
    const { spelling, listing } = this;
    for (const statement of body) {
      const start = indent + statement.labels.map((label) => `${label}: `).join('');
      if (!('branches' in statement)) {
        const bare = closed && statement === body.at(-1) && spelling.chance(0.15);
        listing.add(`${start}${this.simple(statement)}${bare ? '' : ';'}`, statement);
        continue;
      }
      const [opening, closing] = statement.kind === 'if' ? ['then', 'fi'] : ['do', 'od'];
      for (const [index, branch] of statement.branches.entries()) {
        const keyword = index === 0 ? start + statement.kind : indent + spelling.pick(['elsif', 'elseif']);
        listing.add(`${keyword} ${this.decider(branch.condition)} ${opening}`, branch);
        this.block(branch.body, `${indent}  `, branch === statement.branches.at(-1));
      }
      if (statement.kind === 'if' && statement.otherwise) {
        listing.add(`${indent}else`);
        this.block(statement.otherwise, `${indent}  `, true);
      }
      listing.add(indent + closing + spelling.pick(['', ';']));
    }
  }

  private simple(statement: Simple): string {
    switch (statement.kind) {
      case 'skip':
      case 'atomic_begin':
      case 'atomic_end':
      case 'end_thread':
        return statement.kind;
      case 'start_thread':
        return `start_thread ${this.simple(statement.call)}`;
      case 'print':
        return `print(${this.text(...statement.values)})`;
      case 'return':
        return `return ${this.text(...statement.values)}`.trim();
      case 'assign': {
        const constraint = statement.constraint ? ` constrain ${this.text(statement.constraint)}` : '';
        const keyword = this.declaring.has(statement) ? 'decl ' : '';
        return `${keyword}${this.targets(statement)} := ${this.text(...statement.values)}${constraint}`;
      }
      case 'call': {
        const targets = statement.targets.length > 0 ? `${this.targets(statement)} := ` : '';
        return `${targets}${statement.callee}(${this.text(...statement.values)})`;
      }
      case 'dead':
        return `dead ${statement.targets.join(', ')}`;
      case 'assume':
      case 'assert':
        return `${statement.kind} ${this.decider(statement.condition)}`;
      case 'constrain':
        return `constrain(${this.text(statement.condition)})`;
      case 'goto':
        return `goto ${statement.destinations.join(', ')}`;
    }
  }
}

export function printProgram(program: Program, spelling: Random): Listing {
  return new ProgramPrinter(program, spelling).listing;
}
