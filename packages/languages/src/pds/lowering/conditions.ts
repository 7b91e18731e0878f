import {
  type Condition,
  cached,
  type Diagnostic,
  type Diagnostics,
  diagnostic,
  type Expression,
  FALSE,
  type SourceText,
  type Span,
  undefinedWhere,
} from '@moped/system';
import { parsePdsCondition } from '../grammar/grammar.js';
import type { Declarations, Namespace } from './declarations.js';
import { lowerExpression } from './expressions.js';
import { type Site, singleState } from './names.js';

/** A query's `{…}`. It is false in the frames where it makes no sense. */
export function lowerCondition(
  declarations: Declarations,
  source: SourceText,
  span: Span,
  diagnostics: Diagnostics,
): Condition | undefined {
  const syntax = parsePdsCondition(source, span, diagnostics);
  if (!syntax) return undefined;

  const attempt = (locals: Namespace['byName']) => {
    const found: Diagnostic[] = [];
    const recorder: Site['diagnostics'] = {
      error: (...details) => found.push(diagnostic('error', ...details)),
      warning: (...details) => found.push(diagnostic('warning', ...details)),
    };
    const site = { declarations, source, diagnostics: recorder };
    const condition = lowerExpression(
      syntax,
      singleState(locals, () => 'this frame'),
      site,
    );
    return { condition: found.some(({ severity }) => severity === 'error') ? undefined : condition, found };
  };

  const byScope = declarations.frames.map(({ byName }) => attempt(byName));
  const inScope = byScope.find(({ condition }) => condition);
  const best = inScope ?? attempt(declarations.allLocals);
  for (const { severity, message, location, hint } of best.found) diagnostics[severity](message, location, hint);
  if (!best.condition) return undefined;
  if (!inScope)
    diagnostics.warning('no stack symbol has all these locals, so the condition never holds', source.locate(span));
  const at = (symbol: number) => byScope[declarations.frameOf(symbol).scope];
  const gaps = new Map<Expression, Expression>();
  return {
    holdsAt: (symbol) => at(symbol).condition ?? FALSE,
    undefinedAt(symbol) {
      const { condition = FALSE } = at(symbol);
      return cached(gaps, condition, () => undefinedWhere(condition));
    },
    missingAt(symbol) {
      const place = at(symbol).found.find(({ severity }) => severity === 'error')?.location;
      return place?.excerpt.slice(place.column - place.excerptColumn).slice(0, place.length);
    },
  };
}
