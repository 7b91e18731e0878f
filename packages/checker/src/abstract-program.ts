import type { AbstractProcedure, AbstractProgram, AbstractState, AbstractStep } from '@moped/pushdown';
import { cached, type Layer, NONE } from '@moped/system';
import type { Answer } from './answer.js';
import type { Inquiry } from './inquiry.js';
import { DEFAULT_TARGET } from './properties/reading.js';

export function abstractProgramOf({ diagnostics }: Inquiry, { solved }: Answer): string | undefined {
  if (solved?.abstraction?.procedures.length) return new ProgramWriter(solved.abstraction, solved.layer).write();
  diagnostics.warning('there is no abstraction to print', undefined, 'only models with integers or arrays get one');
  return undefined;
}

/** Writes a predicate abstraction as a Boolean Program. Each predicate is a variable, with its meaning in a comment. */
class ProgramWriter {
  private readonly names = new Map<string, string>();

  constructor(
    private readonly program: AbstractProgram,
    private readonly layer: Layer,
  ) {}

  write(): string {
    const lines = [
      `// A predicate abstraction of ${plain(this.layer.model.name)}.`,
      `// It comes to ${DEFAULT_TARGET} at the target, and with any combination of predicates that has not been explored.`,
      ...this.program.procedures.flatMap((procedure) => this.procedure(procedure)),
      '',
      `void fail() begin ${DEFAULT_TARGET}: assume F; end`,
    ];
    return `${lines.join('\n')}\n`;
  }

  private procedure(procedure: AbstractProcedure): string[] {
    const { states } = procedure;
    const places = new Map<number, AbstractState[]>();
    for (const state of states) if (state.symbol !== NONE) cached(places, state.place, () => []).push(state);
    const own = unique(
      states.filter(({ symbol }) => symbol !== NONE).flatMap(({ cube, guesses }) => [...cube, ...guesses]),
    );
    const parameters = this.entriesOf(procedure).map((_, at) => `entry${at}`);
    const exits = this.exitsOf(procedure);
    const callees = states.flatMap(({ steps }) => steps.flatMap((step) => step.exits.map((exit) => exit.procedure)));
    const mostExits = callees.reduce((most, callee) => Math.max(most, this.exitsOf(callee).length), 0);
    const locals = [
      ...own.map((text) => `decl ${this.variable(text)}; // ${plain(text)}`),
      ...Array.from({ length: mostExits }, (_, at) => `decl exit${at};`),
    ];
    const beginnings = parameters.length > 0 ? this.entriesOf(procedure) : states.filter(({ isInitial }) => isInitial);
    return [
      '',
      ...this.entriesOf(procedure).map((entry, at) => `// entry${at}: ${summaryOf(entry)}`),
      ...exits.map((exit, at) => `// result ${at}: ${summaryOf(exit)}`),
      `${exits.length === 0 ? 'void' : `bool<${exits.length}>`} ${this.nameOf(procedure)}(${parameters.join(', ')}) begin`,
      ...locals.map((local) => `  ${local}`),
      ...choice(beginnings.map((state) => `${this.inContext(state)}${this.goTo(state)}`)),
      ...[...places.values()].flatMap((alike) => this.place(alike)),
      'end',
    ];
  }

  private place(states: readonly AbstractState[]): string[] {
    const [{ place, symbol }] = states;
    const lines = [
      `${labelOf(place)}: // ${plain(this.layer.model.describeSymbol(this.layer.modelSymbol(symbol)).name)}`,
    ];
    for (const state of states) {
      const tests = [...this.contextOf(state), ...[...state.cube, ...state.guesses].map((text) => this.variable(text))];
      const steps = choice(unique(state.steps.map((step) => this.step(step))));
      lines.push(`  if ${tests.join(' & ') || 'T'} then`, ...steps.map((line) => `  ${line}`), '  fi');
    }
    return [...lines, '  fail();'];
  }

  private step({ exits, to }: AbstractStep): string {
    const calls = exits.map((exit) => {
      const all = this.exitsOf(exit.procedure);
      return `${all.map((_, at) => `exit${at}`).join(', ')} := ${this.call(exit.entry as AbstractState)}; assume exit${all.indexOf(exit)}; `;
    });
    if (to === 'target') return `${calls.join('')}fail();`;
    // A call that returns is part of another step.
    if (to.entry === to) return `${calls.join('')}${this.call(to)}; assume F;`;
    if (to.symbol !== NONE) return `${calls.join('')}${this.goTo(to)}`;
    return `${calls.join('')}return ${oneOf(this.exitsOf(to.procedure), to)};`;
  }

  private call(entry: AbstractState): string {
    return `${this.nameOf(entry.procedure)}(${oneOf(this.entriesOf(entry.procedure), entry)})`;
  }

  /** Its own predicates are true there, those that tell other states from it are false, and other guesses may be either. */
  private goTo(state: AbstractState): string {
    const alike = state.procedure.states.filter(({ place }) => place === state.place);
    const values = new Map<string, string>([
      ...alike.flatMap(({ guesses }) => guesses.map((text) => [text, '*'] as const)),
      ...alike.flatMap(({ cube }) => cube.map((text) => [text, 'F'] as const)),
      ...[...state.cube, ...state.guesses].map((text) => [text, 'T'] as const),
    ]);
    const targets = Array.from(values.keys(), (text) => this.variable(text));
    return `${values.size > 0 ? `${targets.join(', ')} := ${[...values.values()].join(', ')}; ` : ''}goto ${labelOf(state.place)};`;
  }

  private contextOf({ entry, procedure }: AbstractState): string[] {
    return entry ? [`entry${this.entriesOf(procedure).indexOf(entry)}`] : [];
  }

  private inContext(state: AbstractState): string {
    return this.contextOf(state)
      .map((parameter) => `assume ${parameter}; `)
      .join('');
  }

  private entriesOf({ states }: AbstractProcedure): AbstractState[] {
    return states.filter((state) => state.entry === state);
  }

  private exitsOf({ states }: AbstractProcedure): AbstractState[] {
    return states.filter(({ symbol, entry }) => symbol === NONE && entry);
  }

  private nameOf(procedure: AbstractProcedure): string {
    const number = this.program.procedures.indexOf(procedure);
    const { model } = this.layer;
    const name = model.describeSymbol(this.layer.modelSymbol(procedure.symbol)).procedure ?? 'frame';
    return number === 0 ? 'main' : `p${number}_${name.replace(/\W/g, '')}`;
  }

  private variable(text: string): string {
    return cached(this.names, text, () => `b${this.names.size}`);
  }
}

const unique = <T>(items: readonly T[]) => [...new Set(items)];
const labelOf = (place: number) => (place < 0 ? 'start' : `L${place}`);
const oneOf = <T>(all: readonly T[], chosen: T) => all.map((each) => (each === chosen ? 'T' : 'F')).join(', ');
const summaryOf = ({ cube, guesses }: AbstractState) => plain([...cube, ...guesses].join(', ')) || 'any values';

/** A user's text, fit for a comment. */
function plain(text: string): string {
  return text.replace(/[^ -~]/g, '_');
}

/** Any one of the statements, and nothing after it. */
function choice(statements: readonly string[]): string[] {
  return [...statements.map((statement) => `  if * then ${statement} fi`), '  assume F;'];
}
