import { suggest } from '@moped/languages';
import {
  and,
  type Diagnostic,
  type Expression,
  type GuardedAutomaton,
  type GuardedEdge,
  hasValue,
  InputError,
  inputError,
  intersectAutomata,
  isSatisfiable,
  localsOf,
  type Model,
  relabelAutomaton,
  type Scope,
  substitute,
  type Variable,
} from '@moped/system';
import type { Graph, Statistics } from '../api/result.js';
import type { Configuration, ConfigurationPattern, ConfigurationSet } from '../api/sets.js';
import { drawSet } from './drawing.js';
import { shortestMembers } from './members.js';

export class RegularSet implements ConfigurationSet {
  constructor(
    private readonly model: Model,
    private readonly automaton: GuardedAutomaton,
    readonly notes: readonly Diagnostic[],
    readonly statistics: Statistics,
  ) {}

  has({ control, globals = {}, stack }: ConfigurationPattern): boolean {
    const { model, automaton } = this;
    const givenGlobals = valuesIn(model.system.globals, globals);
    const isChosen = (candidate: number) => control === undefined || model.controlName(candidate) === control;
    if (stack.length === 0)
      return [...automaton.empty].some(([at, guard]) => isChosen(at) && isSatisfiable(and([guard, givenGlobals])));

    let edges: readonly GuardedEdge[] = [...automaton.first].flatMap(([at, first]) => (isChosen(at) ? first : []));
    let states: number[] = [];
    for (const frame of stack) {
      const { name, locals = {} } = typeof frame === 'string' ? { name: frame } : frame;
      const fitting = edges.filter(
        ({ symbol, guard }) =>
          this.isNamed(symbol, name) &&
          isSatisfiable(and([guard, givenGlobals, valuesIn(localsOf(model.system, symbol), locals)])),
      );
      states = [...new Set(fitting.map(({ to }) => to))];
      edges = states.flatMap((state) => automaton.rest[state]);
    }
    return states.some((state) => automaton.accepting[state]);
  }

  isEmpty(): boolean {
    return this.automaton.first.size + this.automaton.empty.size === 0;
  }

  intersect(other: ConfigurationSet): ConfigurationSet {
    if (!(other instanceof RegularSet) || outline(other.model) !== outline(this.model))
      throw new InputError('only sets of one model can be intersected');
    const [ours, theirs] = [variablesOf(this.model), variablesOf(other.model)];
    const counterparts = new Map(theirs.map((variable, at) => [variable, ours[at]]));
    const translated = relabelAutomaton(other.automaton, {
      control: (control) => control,
      symbol: (symbol) => symbol,
      guard: (guard) =>
        substitute(guard, {
          reference: (given) => ({ ...given, variable: counterparts.get(given.variable) as Variable }),
        }),
    });
    return new RegularSet(this.model, intersectAutomata(this.automaton, translated), this.notes, this.statistics);
  }

  members(limit: number): Configuration[] {
    if (!Number.isSafeInteger(limit) || limit < 0)
      throw new InputError('the number of members must be a non-negative integer');
    return shortestMembers(this.model, this.automaton, limit);
  }

  graph(): Graph {
    return drawSet(this.model, this.automaton);
  }

  private isNamed(symbol: number, wanted: string): boolean {
    const { name, procedure, labels = [] } = this.model.describeSymbol(symbol);
    return [name, procedure, ...labels, ...labels.map((label) => `${procedure}:${label}`)].includes(wanted);
  }
}

function valuesIn(scope: Scope, values: NonNullable<ConfigurationPattern['globals']>): Expression {
  const names = scope.map(({ name }) => name);
  const entries: [string, boolean | number | bigint][] = values instanceof Map ? [...values] : Object.entries(values);
  return and(
    entries.map(([name, value]) => {
      const variable = scope.find((candidate) => candidate.name === name);
      if (!variable) throw inputError(`unknown variable '${name}'`, suggest(name, names));
      if (typeof value === 'number' && !Number.isInteger(value))
        throw new InputError(`the value of '${name}' is no integer`);
      return hasValue(variable, BigInt(value));
    }),
  );
}

function variablesOf({ system }: Model): Variable[] {
  return [...system.globals, ...system.scopes.flat()];
}

/** Equal for two readings of one text. */
function outline(model: Model): string {
  const { controlCount, symbolCount, scopeOf } = model.system;
  const controls = Array.from({ length: controlCount }, (_, control) => model.controlName(control));
  const symbols = Array.from({ length: symbolCount }, (_, symbol) => [
    model.describeSymbol(symbol).name,
    scopeOf[symbol],
  ]);
  return JSON.stringify([controls, symbols, variablesOf(model)]);
}
