import { type Action, type Expression, FALSE, SKIP, type Variable, variablesOf } from '@moped/system';
import type * as bp from '../grammar/tree.js';
import { freeChange, type Meaning } from '../lowering/meanings.js';
import { counted } from '../lowering/reporter.js';
import type { Tables } from '../lowering/resolver.js';
import type { Procedure } from '../lowering/symbols.js';
import type { Frame } from '../lowering/variables.js';
import { Evaluator, type Twins } from './evaluator.js';
import type { Evaluation, Failure } from './outcomes.js';
import { ANY_VALUE, type Place, Stores } from './stores.js';
import { contains } from './syntax.js';

/** Lowers one statement that has integers or arrays. */
export class TypedStatement {
  private readonly evaluator: Evaluator;
  private readonly stores: Stores;

  /** A global declaration has no frame. */
  constructor(
    private readonly tables: Tables,
    private readonly frame: Frame | undefined,
  ) {
    this.evaluator = new Evaluator(tables, frame);
    this.stores = new Stores(this.evaluator);
  }

  /** `results` are those of the procedure that it stands in. */
  meaningOf(command: bp.Command, results: readonly Variable[]): Meaning {
    const { actions } = this.tables;
    if (command.kind === 'test' || command.kind === 'assume' || command.kind === 'assert') {
      const truthWith = (twins: Twins) => {
        const evaluator = new Evaluator(this.tables, this.frame, 'stack tests');
        return (command.kind === 'assert' ? evaluator : evaluator.allowTwins(twins)).truth(command.condition);
      };
      const { canBeTrue, canBeFalse, failures } = truthWith('locals');
      const implicit = this.dependsOnOthers(failures) ? truthWith('choices').failures : failures;
      const otherwise = command.kind === 'test' ? actions.guard(canBeFalse) : SKIP;
      return { action: actions.guard(canBeTrue), otherwise, failure: canBeFalse, implicit };
    }
    const { action, failures } = this.change(command, results);
    const implicit = this.dependsOnOthers(failures) ? this.change(command, results, 'choices').failures : failures;
    return { action, otherwise: SKIP, failure: FALSE, implicit };
  }

  /** An assertion sees one thread only, so it must hold whatever the locals of the others are. */
  private dependsOnOthers(failures: readonly Failure[]): boolean {
    const { twins } = this.tables.variables;
    if (twins.size === 0 || this.evaluator.hasFailed) return false;
    return failures.some(({ condition }) => variablesOf(condition).some((each) => twins.has(each)));
  }

  /** What passes the arguments, and what takes the results. The counts must be right. */
  call({ values, targets, callee: at }: bp.Call, { parameters, results }: Procedure) {
    const { stores } = this;
    const places = stores.places(targets);
    const sources = values.map((value, index) =>
      stores.source(value, parameters[index], `the parameter '${parameters[index].name}' of '${at.name}'`),
    );
    const constraints = parameters.flatMap((parameter, index) => stores.assignment(parameter, sources[index]));
    for (const [index, place] of places.entries())
      if (place) this.checkResult(targets[index], place, results[index], at);
    const taking = stores.action(
      places,
      results.map((result) => stores.copyOf(result)),
    );
    return {
      ...this.guarded({ writes: [], constraints }, stores.evaluation(places, sources)),
      taking: { ...taking, writes: [...taking.writes, ...results] },
    };
  }

  /** What the initial values of globals demand. They are evaluated before `declare` makes their variables. */
  initialValues(assignment: bp.Assignment, types: readonly Pick<Variable, 'type' | 'bits'>[]) {
    const { pool } = this.tables.actions;
    const sources = this.sourcesOf(assignment, types);
    for (const { at, text } of sources.flatMap(({ failures }) => failures))
      this.evaluator.refuse(at, `it is not certain that ${text}`, "change the initial value, or assign it in 'main'");
    return sources.map(
      ({ givenTo }) =>
        (cell: Variable): Expression =>
          givenTo(pool.current(cell)),
    );
  }

  private change(
    command: bp.Command,
    results: readonly Variable[],
    twins?: Twins,
  ): { action: Action; failures: readonly Failure[] } {
    const { stores } = this;
    if (command.kind === 'constrain')
      return { action: freeChange(this.relation(command.condition), this.frame as Frame, this.tables), failures: [] };
    if (command.kind === 'assign' || command.kind === 'dead') {
      if (command.kind === 'assign') this.evaluator.allowTwins(twins);
      const places = stores.places(command.targets);
      const sources =
        command.kind === 'dead'
          ? places.map(() => ANY_VALUE)
          : this.sourcesOf(
              command,
              places.map((place) => place?.typed),
            );
      const { writes, constraints } = stores.action(places, sources);
      const constraint = command.kind === 'assign' && command.constraint;
      const demands = constraint ? this.tables.actions.demands(this.relation(constraint)) : [];
      return this.guarded({ writes, constraints: [...constraints, ...demands] }, stores.evaluation(places, sources));
    }
    const values = 'values' in command ? command.values : [];
    const isReturn = command.kind === 'return' && values.length === results.length;
    const sources = values.map((value, at) => stores.source(value, isReturn ? results[at] : undefined, 'the result'));
    if (!isReturn) return { action: SKIP, failures: [] };
    const constraints = results.flatMap((result, at) => stores.assignment(result, sources[at]));
    return this.guarded({ writes: results, constraints }, stores.evaluation([], sources));
  }

  private sourcesOf(
    { targets, values }: bp.Assignment,
    types: readonly (Pick<Variable, 'type' | 'bits'> | undefined)[],
  ) {
    if (values.length === targets.length)
      return targets.map((target, at) =>
        this.stores.source(values[at], types[at], `${target.index ? 'the element of ' : ''}'${target.name}'`, target),
      );
    const message = `this assigns ${counted(values.length, 'value')} to ${counted(targets.length, 'variable')}`;
    this.evaluator.refuse(targets[0], message, 'give one value for each variable');
    return targets.map(() => ANY_VALUE);
  }

  /** Values with which its evaluation fails do not satisfy it. */
  private relation(formula: bp.Formula): Expression {
    return new Evaluator(this.tables, this.frame, 'primes').allowTwins().truth(formula).canBeTrue;
  }

  private guarded({ writes, constraints }: Action, { completes, failures }: Evaluation) {
    const { actions } = this.tables;
    const action =
      completes === FALSE
        ? actions.guard(FALSE)
        : { writes, constraints: [...actions.demands(completes), ...constraints] };
    return { action, failures };
  }

  /** The step that returns has no place to fail at, so whatever could fail in it is ruled out before. */
  private checkResult(target: bp.Target, { typed }: Place, result: Variable, callee: bp.Identifier): void {
    const { evaluator, frame } = this;
    const { variables } = this.tables;
    const describe = ({ type, bits }: Pick<Variable, 'type' | 'bits'>) =>
      type === 'bool' ? 'a Boolean' : `an integer of ${counted(bits, 'bit')}`;
    if (typed.type !== result.type || typed.bits < result.bits)
      evaluator.refuse(
        target,
        `'${callee.name}' returns ${describe(result)}, but '${target.name}' holds ${describe(typed)}`,
        `take the result in a variable like 'decl ${result.type === 'bool' ? 'r' : `int r(${result.bits})`};'`,
      );
    if (
      target.index &&
      contains(target.index, (part) => 'name' in part && variables.isGlobalVariable(part.name, frame))
    )
      evaluator.refuse(
        target,
        `'${callee.name}' might change the global in this index`,
        'copy the index to a local first',
      );
  }
}
