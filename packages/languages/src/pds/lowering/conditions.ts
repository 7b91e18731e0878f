import {
  type Diagnostic,
  type Diagnostics,
  diagnostic,
  type Expression,
  FALSE,
  type SourceText,
  type Span,
} from '@moped/system';
import { parsePdsCondition } from '../grammar/grammar.js';
import type { Declarations, Namespace } from './declarations.js';
import { lowerExpression } from './expressions.js';
import { type Site, singleState } from './names.js';

/** A query's `{…}`, by top symbol. It is false in the frames where it makes no sense. */
export function lowerCondition(
  declarations: Declarations,
  source: SourceText,
  span: Span,
  diagnostics: Diagnostics,
): ((symbol: number) => Expression) | undefined {
  const syntax = parsePdsCondition(source, span, diagnostics);
  if (!syntax) return undefined;

  const attempt = (locals: Namespace['byName']) => {
    const found: Diagnostic[] = [];
    const recorder: Site['diagnostics'] = {
      error: (...details) => found.push(diagnostic('error', ...details)),
      warning: (...details) => found.push(diagnostic('warning', ...details)),
    };
    const site = { declarations, source, diagnostics: recorder, poll() {} };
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
  return (symbol) => byScope[declarations.frameOf(symbol).scope].condition ?? FALSE;
}
