import { cached, type Diagnostics, type Expression, FALSE, type SourceText, type Span } from '@moped/system';
import { suggest } from '../../text/suggestions.js';
import { parseProgramExpression } from '../grammar/parser.js';
import type * as bp from '../grammar/tree.js';
import { Reporter } from './reporter.js';
import type { Tables } from './resolver.js';
import type { Frame, Variables } from './variables.js';

/** The condition `{…}` of a query, by the top frame; undefined stands for the empty stack. */
export function lowerCondition(
  source: SourceText,
  span: Span,
  diagnostics: Diagnostics,
  tables: Tables,
): ((frame: Frame | undefined) => Expression) | undefined {
  const { variables, actions } = tables;
  const whole = source.text.slice(span.start, span.end);
  const reported = diagnostics.items.length;
  const formula: bp.Formula | undefined = isDeclared(whole, variables)
    ? { kind: 'variable', name: whole, start: span.start }
    : parseProgramExpression(source, { start: span.start + 1, end: span.end - 1 }, diagnostics);
  if (formula) check(formula, whole, new Reporter(source, diagnostics), tables);
  if (!formula || diagnostics.items.length > reported) return undefined;

  const byFrame = new Map<Frame | undefined, Expression>();
  return (frame) =>
    cached(byFrame, frame, () => {
      let isInScope = true;
      const value = actions.values.of(formula, {
        variable({ name }) {
          const variable = variables.lookUp(name, frame);
          isInScope &&= variable !== undefined;
          return variable ? actions.pool.current(variable) : FALSE;
        },
        stackTest: () => FALSE,
      });
      return isInScope ? actions.values.canBeTrue(value) : FALSE;
    });
}

function isDeclared(name: string, { globals, locals }: Variables): boolean {
  return globals.has(name) || locals.has(name);
}

/** A condition speaks of one state, so it has neither choices nor primes. */
function check(formula: bp.Formula, whole: string, reporter: Reporter, { variables, actions }: Tables): void {
  const refuse = (at: bp.Identifier, message: string, hint: string | undefined) => {
    reporter.atName(at, message, hint);
    return FALSE;
  };
  actions.values.of(formula, {
    variable(use) {
      if (use.kind === 'primed')
        return refuse(use, 'a condition cannot use the next value of a variable', 'remove the prime');
      if (isDeclared(use.name, variables)) return FALSE;
      const names = [...variables.globals.keys(), ...variables.locals.keys()];
      return refuse(use, `unknown variable '${use.name}'`, suggest(use.name, names) ?? suggest(whole, names));
    },
    stackTest: ({ span }) =>
      refuse(
        { name: 'stack', start: span.start },
        "'stack(…)' cannot stand in a condition",
        'move it out of the braces',
      ),
    choice: (start) =>
      refuse({ name: '*', start }, 'a condition cannot contain a choice', 'use variables and constants only'),
  });
}
