import type { LoadedModel } from '@moped/languages';
import { proposeByDiagrams, type Spreading, type Strategy } from '@moped/pushdown';
import {
  type Assertion,
  Diagnostics,
  type Established,
  Machine,
  type Meter,
  type Model,
  type PartialResult,
  type PushdownSystem,
  polling,
  type RuleWeights,
  type StackTest,
} from '@moped/system';
import { noteOf } from './api/caveat-notes.js';
import type { Caveat } from './api/caveats.js';
import type { ModelSource, Options, Weights } from './api/request.js';
import type { Result, Statistics } from './api/result.js';
import { withAssertions } from './chosen-assertions.js';
import { type Crewed, ROLE } from './crew.js';
import { Budget } from './limits/budget.js';
import { OutsideFragmentError } from './limits/outside-error.js';
import { withPartialResult } from './limits/partial-result.js';
import { askedOf, load, NeedsRoom, type Use, widened } from './loading.js';
import { validateOptions } from './validation.js';

const SUMS: Weights<bigint> = {
  identity: 0n,
  combine: (earlier, later) => earlier + later,
  compare: (a, b) => (a < b ? -1 : a > b ? 1 : 0),
  of: ({ weight }) => weight,
};

/** One use of the library: a loaded model, with the options, limits and diagnostics of that use. */
export class Inquiry<W = unknown> {
  /** The model that the question is put to. Of the assertions, it has those that are asked about. */
  readonly model: LoadedModel;
  readonly caveats: Caveat[] = [];
  /** What is known so far, in case a limit is reached. */
  readonly established: { -readonly [Fact in keyof Established]: Established[Fact] } = {};
  assertionsSoFar: (() => PartialResult['assertions']) | undefined;
  takesContexts = true;
  buchiStates: number | undefined;
  attempts: Statistics['attempts'];
  predicates: Statistics['predicates'];

  private constructor(
    /** With all its assertions and gaps. */
    readonly whole: LoadedModel,
    isAsked: ((assertion: Assertion) => boolean) | undefined,
    readonly options: Options<W>,
    readonly budget: Budget,
    readonly diagnostics: Diagnostics,
    readonly meter = budget.meter,
  ) {
    this.model = isAsked ? withAssertions(whole, isAsked) : whole;
  }

  /** Loads the model and does the work; whatever exhausts the machine comes out as a LimitError. */
  static run<W, T>(
    source: string | ModelSource,
    options: Options<W>,
    work: (inquiry: Inquiry<W>) => T,
    use: Use = {},
  ): T {
    validateOptions(source, options);
    const budget = new Budget(options);
    let inquiry: Inquiry<W> | undefined;
    try {
      return polling(budget.poll, () => {
        const diagnostics = new Diagnostics();
        budget.meter.phase = 'reading the model';
        budget.poll();
        let model = load(source, options, diagnostics, use);
        const { length } = diagnostics.items;
        for (;;) {
          inquiry = new Inquiry(model, askedOf(model, options, use), options, budget, diagnostics);
          try {
            return work(inquiry);
          } catch (error) {
            if (!(error instanceof NeedsRoom)) throw error;
            diagnostics.items.length = length;
            model = widened(model, error);
          }
        }
      });
    } catch (error) {
      if (error instanceof OutsideFragmentError) throw error;
      const limit = budget.limitOf(error);
      throw limit ? withPartialResult(limit, budget, options, inquiry) : error;
    }
  }

  /** For the question whether some other assertions can fail, from the same start and within the same bounds. */
  aside(isAsked: (assertion: Assertion) => boolean, meter: Meter, trace: boolean): Inquiry {
    const { from, ltlPrecedence, allowAbsentAtoms, threads, contexts } = this.options;
    const options = { ...this.sideStrategy, from, ltlPrecedence, allowAbsentAtoms, threads, contexts, trace };
    return new Inquiry(this.whole, isAsked, options, this.budget, new Diagnostics(), meter);
  }

  get modelInResult(): Result['model'] {
    const { name, language, text, files } = this.model;
    return { name, language, ...(text !== undefined && { text }), ...(files && { files }) };
  }

  get looksForCaveats(): boolean {
    return this.options.strict === true || this.options.noteFiniteRuns !== false;
  }

  addCaveat(caveat: Caveat): void {
    this.caveats.push(caveat);
    const note = noteOf(caveat);
    if (note) this.diagnostics.items.push(note);
  }

  /** How other threads may help with the next task, if there are any. */
  spreadingOver<O extends { found: boolean }>({
    globals,
    scopes,
    rules,
    symbolCount,
  }: PushdownSystem): Spreading<O> | undefined {
    const { [ROLE]: role, graph, certificate, abstractProgram, maxWork }: Options<W> & Crewed = this.options;
    // The first three need more than an outcome, and work that is done ahead of time would count against the last.
    if (!role || graph || certificate || abstractProgram || maxWork) return undefined;
    return {
      role,
      id: [this.budget.tasks++, symbolCount, rules.count, globals.length].join(),
      objects: () => [...new Set([globals, ...scopes].flat())],
      isFound: ({ found }) => found,
      maxima: this.established,
    };
  }

  /** A drawing needs the whole saturation of the model itself. */
  get strategy(): Strategy {
    const { options } = this;
    if (options.graph === 'automaton' || options.graph === 'heads')
      return {
        ...options,
        method: options.method ?? 'post',
        attempts: ['forwards', 'backwards'],
        abstraction: false,
        inlining: false,
        keepsSymbols: true,
        exhaustive: true,
      };
    return options.abstractProgram ? { ...options, attempts: ['predicates'] } : options;
  }

  /** For the searches behind caveats, which take only the user's advice on the diagrams. */
  get sideStrategy(): Strategy {
    const { mapping, order, reorder } = this.options;
    return { mapping, order, reorder };
  }

  /** `tests` are the stack tests that it may meet, besides the model's own. */
  interpreterOf(model: Model, tests: readonly StackTest[]): Machine {
    this.meter.phase = 'replaying the trace';
    return new Machine(model, tests, proposeByDiagrams());
  }

  /** For the model's rules, when the lightest or the heaviest trace is asked for. */
  weightsFor(model: Model): RuleWeights<W> | undefined {
    const shortest = this.options.longest || this.options.shortest;
    if (!shortest) return undefined;
    const weights = shortest === true ? (SUMS as unknown as Weights<W>) : shortest;
    const { control, symbol } = model.system.rules;
    return {
      identity: weights.identity,
      combine: (earlier, later) => weights.combine(earlier, later),
      compare: (a, b) => weights.compare(a, b),
      of(rule) {
        if (rule < 0) return weights.of({ weight: 1n });
        if (model.isHidden(control[rule], symbol[rule])) return weights.identity;
        return weights.of({ ...(shortest !== true && model.describeRule(rule)), weight: model.weightOf(rule) });
      },
    };
  }

  statistics(): Statistics {
    const { controlCount, symbolCount, rules, globals, scopes } = this.model.system;
    const attempts = this.meter.attempts?.() ?? this.attempts;
    const bits = (scope: typeof globals) =>
      scope.reduce((sum, variable) => sum + (variable.hidden ? 0 : variable.bits), 0);
    return {
      seconds: this.budget.seconds,
      work: Math.ceil(this.meter.totalWork),
      controls: controlCount,
      symbols: symbolCount,
      rules: rules.count,
      globalBits: bits(globals),
      localBits: scopes.reduce((most, scope) => Math.max(most, bits(scope)), 0),
      ...this.meter.peaks(),
      ...(this.buchiStates !== undefined && { buchiStates: this.buchiStates }),
      ...(this.predicates && { predicates: this.predicates }),
      ...(attempts && { attempts }),
    };
  }
}
