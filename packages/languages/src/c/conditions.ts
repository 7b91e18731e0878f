import { and, cached, type Expression, FALSE, not } from '@moped/system';
import { SharingEvaluator } from '../program/meaning/evaluator.js';
import type { ConditionReader } from '../program/program.js';
import type * as c from './grammar/tree.js';
import { framelessContext } from './lowering/frameless.js';
import { all } from './lowering/terms.js';
import type { UnitLowering } from './lowering/unit.js';
import type { TranslationUnit } from './translation-unit.js';
import { Mistake, Undeclared } from './typing/context.js';
import { rvalue, tested } from './typing/conversions.js';
import { findPart } from './typing/traversal.js';
import type { Visible } from './typing/tree.js';
import type { UnitTyper } from './typing/unit.js';

interface Meaning {
  readonly holds: Expression;
  readonly fails: Expression;
}

/** Reads the `{…}` of a query as a C expression, with the names that are in scope at each step. */
export function conditionReader(unit: TranslationUnit, program: UnitLowering): ConditionReader {
  return (source, span, diagnostics) => {
    const reported = diagnostics.items.length;
    const parsed = unit.parseCondition(source, { start: span.start + 1, end: span.end - 1 }, diagnostics);
    if (!parsed || diagnostics.items.slice(reported).some(({ severity }) => severity === 'error')) return undefined;
    const { syntax, names } = parsed;

    // Steps at which the condition's names mean the same share one meaning.
    const innermost = new Map<Visible | undefined, Visible | undefined>([[undefined, undefined]]);
    const relevantTo = (visible: Visible | undefined) => {
      const passed: Visible[] = [];
      let each = visible;
      for (; each && !innermost.has(each) && !names.has(each.name); each = each.outer) passed.push(each);
      const found = innermost.has(each) ? innermost.get(each) : each;
      for (const skipped of passed) innermost.set(skipped, found);
      return found;
    };
    const meanings = new Map<Visible | undefined, Meaning | Mistake>();
    const meaningIn = (visible: Visible | undefined) =>
      cached(meanings, relevantTo(visible), () => {
        try {
          return evaluate(program, unit.typerAt(visible, source), syntax);
        } catch (error) {
          if (error instanceof Mistake) return error;
          throw error;
        }
      });

    const everywhere = [undefined, ...program.sites.values()].map((site) => meaningIn(site?.visible));
    if (everywhere.every((each) => each instanceof Mistake)) {
      // The mistake that stands furthest on comes from the scope in which most of the condition made sense.
      const { at, message, hint } = everywhere.reduce((best, each) => (rankOf(each) > rankOf(best) ? each : best));
      return void diagnostics.error(message, source.locate({ start: at.start, end: at.end }), hint);
    }
    const at = (symbol: number) => meaningIn(program.sites.get(symbol)?.visible);
    const part = (key: keyof Meaning) => (symbol: number) => {
      const meaning = at(symbol);
      return meaning instanceof Mistake ? FALSE : meaning[key];
    };
    return {
      holdsAt: part('holds'),
      undefinedAt: part('fails'),
      missingAt(symbol) {
        const meaning = at(symbol);
        return meaning instanceof Mistake ? undeclaredIn(meaning) : undefined;
      },
    };
  };
}

function evaluate(program: UnitLowering, typer: UnitTyper, syntax: c.Expression): Meaning {
  const { model, pointsTo, builder } = program;
  const typed = tested(model, rvalue(model, typer.expression(syntax)));
  const effect = findPart(typed, ({ kind }) => kind === 'call' || kind === 'assign' || kind === 'literal');
  if (effect?.kind === 'call')
    throw new Mistake(
      effect.at,
      'a condition cannot contain a call',
      "'call(f)' and 'return(f)' are propositions of their own, outside the braces",
    );
  if (effect)
    throw new Mistake(
      effect.at,
      'a condition cannot change a variable',
      effect.kind === 'assign' && !effect.update ? "to compare, write '=='" : undefined,
    );
  const unused = findPart(
    typed,
    (part) => part.kind === 'object' && part.object.block !== undefined && !program.storage.objects.has(part.object),
  );
  // A local without variables belongs to a function that never runs.
  if (unused) return { holds: FALSE, fails: FALSE };
  pointsTo.include(typed);
  const { steps, expressions } = framelessContext(program, syntax.at);
  const truth = expressions.truth(typed);
  const { demands } = steps.pending;
  const gap = demands.find(({ check, condition }) => check?.gap && condition.kind === 'constant')?.check;
  if (gap) throw new Mistake(syntax.at, `a condition cannot use ${gap.text}`);
  const evaluator = new SharingEvaluator(builder.tables);
  const isDefined = evaluator.canHold(all(demands.map(({ condition }) => condition)));
  return { holds: and([isDefined, evaluator.canHold(truth)]), fails: not(isDefined) };
}

function undeclaredIn(mistake: Mistake): string | undefined {
  return mistake instanceof Undeclared ? mistake.name : undefined;
}

function rankOf(mistake: Mistake): number {
  return undeclaredIn(mistake) === undefined ? Number.POSITIVE_INFINITY : mistake.at.start;
}
