import { type FormulaTree, operandsOf } from '@moped/languages';
import type { Walk } from '@moped/ltl';
import type { Diagnostics, SourceText } from '@moped/system';
import { partsOf } from './formula-parts.js';
import { booleanLeaves } from './propositions.js';

/** Where not all suffixes of temporal operators have a meaning. `subject` follows "is not offered". */
export interface WalkLimit {
  readonly subject: string;
  readonly takesPast: boolean;
}

const SUFFIXES: Record<Walk, string> = { abstract: '^a', caller: '^c', past: '^-' };

export function refuseWalks(tree: FormulaTree, source: SourceText, limit: WalkLimit, diagnostics: Diagnostics): void {
  for (const part of partsOf(tree)) {
    if (!('walk' in part) || !part.walk || (part.walk === 'past' && limit.takesPast)) continue;
    const hint = limit.takesPast
      ? "'^a' and '^c' follow the frames of one stack; '^-' works here"
      : 'ask with an LTL formula';
    diagnostics.error(`'${SUFFIXES[part.walk]}' is not offered ${limit.subject}`, source.locate(part.span), hint);
    diagnostics.throwErrors();
  }
}

/** `call(f)` holds in the new frame, which a walk along the caller's frame skips. */
export function warnOfSkippedCalls(tree: FormulaTree, source: SourceText, diagnostics: Diagnostics): void {
  for (const part of partsOf(tree)) {
    if (!('walk' in part) || part.walk !== 'abstract') continue;
    const call = operandsOf(part)
      .flatMap(booleanLeaves)
      .find((leaf) => leaf.kind === 'name' && /^call\(/.test(leaf.name));
    if (call?.kind !== 'name') continue;
    diagnostics.warningOnce(
      `'^a' skips the frames in which '${call.name}' holds`,
      source.locate(call.span),
      `'X ${call.name}' holds at the statement that makes the call`,
    );
  }
}
