import { type Condition, cached, Diagnostics, FALSE, or, type SourceText, type Span } from '@moped/system';
import { suggest } from '../../text/suggestions.js';
import { parseProgramExpression } from '../grammar/parser.js';
import type * as bp from '../grammar/tree.js';
import { Evaluator } from '../integers/evaluator.js';
import { tokenOf } from '../integers/syntax.js';
import { equalityChain } from '../pitfalls/expressions.js';
import { Reporter } from './reporter.js';
import type { Tables } from './resolver.js';
import type { Frame, Variables } from './variables.js';

/** The condition `{…}` of a query. `frameOf` gives undefined for the empty stack. */
export function lowerCondition(
  source: SourceText,
  span: Span,
  diagnostics: Diagnostics,
  tables: Tables,
  frameOf: (symbol: number) => Frame | undefined,
): Condition | undefined {
  const { variables } = tables;
  const whole = source.text.slice(span.start, span.end);
  const reported = diagnostics.items.length;
  const formula: bp.Formula | undefined = isDeclared(whole, variables)
    ? { kind: 'variable', name: whole, start: span.start }
    : parseProgramExpression(source, { start: span.start + 1, end: span.end - 1 }, diagnostics);
  const reporter = new Reporter(source, diagnostics);
  const names = formula ? namesIn(formula, whole, reporter, variables) : [];
  if (!formula || diagnostics.items.slice(reported).some(({ severity }) => severity === 'error')) return undefined;
  const missingIn = (frame: Frame | undefined) => names.find((name) => !variables.isKnown(name, frame));
  const isInScope = (frame: Frame | undefined) => missingIn(frame) === undefined;
  reporter.warn([equalityChain([formula], variables.frames.find(isInScope), tables)]);

  // Locals of one name may differ in type. The condition is false where they do not fit it, unless none does.
  const evaluate = (frame: Frame | undefined, mistakes: Diagnostics) => {
    const evaluator = new Evaluator({ ...tables, reporter: new Reporter(source, mistakes) }, frame);
    const { canBeTrue, failures } = evaluator.truth(formula);
    return evaluator.hasFailed ? undefined : { canBeTrue, fails: or(failures.map(({ condition }) => condition)) };
  };
  const byFrame = new Map<Frame | undefined, ReturnType<typeof evaluate>>();
  const inFrame = (frame: Frame | undefined) => {
    const relevant = names.some((name) => frame?.has(name)) ? frame : undefined;
    return cached(byFrame, relevant, () => (isInScope(relevant) ? evaluate(relevant, new Diagnostics()) : undefined));
  };
  const candidates = [undefined, ...variables.frames].filter(isInScope);
  if (candidates.length > 0 && !candidates.some(inFrame)) {
    evaluate(candidates[0], diagnostics);
    return undefined;
  }
  return {
    holdsAt: (symbol) => inFrame(frameOf(symbol))?.canBeTrue ?? FALSE,
    undefinedAt: (symbol) => inFrame(frameOf(symbol))?.fails ?? FALSE,
    missingAt: (symbol) => missingIn(frameOf(symbol)),
  };
}

function isDeclared(name: string, variables: Variables): boolean {
  return variables.isKnown(name) || variables.locals.has(name) || variables.frames.some(({ typed }) => typed.has(name));
}

/** The free names. A condition speaks of one state, so it has neither choices nor primes. */
function namesIn(root: bp.Formula, whole: string, reporter: Reporter, variables: Variables): string[] {
  const names = new Set<string>();
  function visit(formula: bp.Formula, bound: readonly string[]): void {
    const refuse = (message: string, hint: string | undefined) => reporter.atName(tokenOf(formula), message, hint);
    const { kind } = formula;
    if (kind === 'primed' || (kind === 'element' && formula.isPrimed))
      refuse('a condition cannot use the next value of a variable', 'remove the prime');
    else if (kind === 'stack') refuse("'stack(…)' cannot stand in a condition", 'move it out of the braces');
    else if (kind === 'arbitrary' || kind === 'schoose')
      refuse('a condition cannot contain a choice', 'use variables and constants only');
    else if ('name' in formula && !bound.includes(formula.name)) {
      names.add(formula.name);
      if (!isDeclared(formula.name, variables)) {
        const known = new Set(variables.frames.flatMap((frame) => variables.namesIn(frame)));
        refuse(`unknown variable '${formula.name}'`, suggest(formula.name, known) ?? suggest(whole, known));
      }
    }
    if (kind === 'not') visit(formula.operand, bound);
    else if ('operands' in formula)
      for (const [at, operand] of formula.operands.entries())
        visit(operand, kind === 'quantified' && at === 2 ? [...bound, formula.variable.name] : bound);
  }
  visit(root, []);
  return [...names];
}
