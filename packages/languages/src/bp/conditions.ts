import { cached, Diagnostics, FALSE, or } from '@moped/system';
import { Evaluator } from '../program/meaning/evaluator.js';
import { failuresOf } from '../program/meaning/truths.js';
import type { ConditionReader } from '../program/program.js';
import { Reporter } from '../program/reporter.js';
import type { Locals } from '../program/variables.js';
import { suggest } from '../text/suggestions.js';
import { variable } from './grammar/precedence.js';
import { tokenOf } from './grammar/syntax.js';
import type * as bp from './grammar/tree.js';
import { parseProgramExpression } from './parser.js';
import { equalityChain } from './pitfalls/expressions.js';
import { warnOf } from './pitfalls/pitfall.js';
import { ExpressionTyper } from './typing/expressions.js';
import { type Globals, Namespace } from './typing/namespace.js';

/** Reads the condition `{…}` of a query, for each procedure in which its variables are in scope. */
export function conditionReader(globals: Globals): ConditionReader {
  return (source, span, diagnostics, localsAt) => {
    const whole = source.text.slice(span.start, span.end);
    const reported = diagnostics.items.length;
    const scopes = [undefined, ...globals.variables.scopes];
    const namesOf = (locals: Locals | undefined, own = globals) => new Namespace(own, locals);
    const everywhere = scopes.map((locals) => namesOf(locals));
    const formula: bp.Formula | undefined = everywhere.some((each) => each.has(whole))
      ? variable({ name: whole, start: span.start })
      : parseProgramExpression(source, { start: span.start + 1, end: span.end - 1 }, diagnostics);
    const reporter = new Reporter(source, diagnostics);
    const names = formula ? freeNames(formula, whole, reporter, everywhere) : [];
    if (!formula || diagnostics.items.slice(reported).some(({ severity }) => severity === 'error')) return undefined;
    const missingIn = (locals: Locals | undefined) => names.find((name) => !namesOf(locals).has(name));
    const candidates = scopes.filter((locals) => missingIn(locals) === undefined);
    warnOf([equalityChain([formula], namesOf(candidates.find(Boolean)))], reporter);

    // Locals of one name may differ in type. The condition is false where they do not fit it, unless none does.
    const evaluate = (locals: Locals | undefined, mistakes: Diagnostics) => {
      const own = { ...globals, reporter: new Reporter(source, mistakes) };
      const hasFailed = own.reporter.watch();
      const truth = new Evaluator(own).truth(new ExpressionTyper(namesOf(locals, own)).condition(formula));
      const fails = or(failuresOf(truth).map(({ condition }) => condition));
      return hasFailed() ? undefined : { holds: own.actions.truths.canBeTrue(truth), fails };
    };
    const known = new Map<Locals | undefined, ReturnType<typeof evaluate>>();
    const meaningIn = (locals: Locals | undefined) => {
      const relevant = names.some((name) => locals?.get(name)) ? locals : undefined;
      return cached(known, relevant, () => (missingIn(relevant) ? undefined : evaluate(relevant, new Diagnostics())));
    };
    if (candidates.length > 0 && !candidates.some(meaningIn)) return void evaluate(candidates[0], diagnostics);
    return {
      holdsAt: (symbol) => meaningIn(localsAt(symbol))?.holds ?? FALSE,
      undefinedAt: (symbol) => meaningIn(localsAt(symbol))?.fails ?? FALSE,
      missingAt: (symbol) => missingIn(localsAt(symbol)),
    };
  };
}

/** A condition speaks of one state, so it has neither choices nor primes. */
function freeNames(root: bp.Formula, whole: string, reporter: Reporter, scopes: readonly Namespace[]): string[] {
  const names = new Set<string>();
  function visit(formula: bp.Formula, bound: readonly string[]): void {
    const refuse = (message: string, hint: string | undefined) => reporter.error(tokenOf(formula), message, hint);
    const { kind } = formula;
    if (kind === 'variable' && formula.isPrimed)
      refuse('a condition cannot use the next value of a variable', 'remove the prime');
    else if (kind === 'call') {
      refuse(
        'a condition cannot contain a call',
        "'call(f)' and 'return(f)' are propositions of their own, outside the braces",
      );
      return;
    } else if (kind === 'stack') refuse("'stack(…)' cannot stand in a condition", 'move it out of the braces');
    else if (kind === 'arbitrary' || kind === 'schoose')
      refuse('a condition cannot contain a choice', 'use variables and constants only');
    else if ('name' in formula && !bound.includes(formula.name)) {
      names.add(formula.name);
      if (!scopes.some((scope) => scope.has(formula.name))) {
        const known = new Set(scopes.slice(1).flatMap(({ all }) => all));
        refuse(`unknown variable '${formula.name}'`, suggest(formula.name, known) ?? suggest(whole, known));
      }
    }
    if ('operands' in formula)
      for (const [at, operand] of formula.operands.entries())
        visit(operand, kind === 'quantified' && at === 2 ? [...bound, formula.variable.name] : bound);
  }
  visit(root, []);
  return [...names];
}
