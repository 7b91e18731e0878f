import { type Diagnostics, InputError, type SourceText } from '@moped/system';
import { nameAt } from '../parsing/names.js';
import { spanOf, type Token } from '../parsing/tokens.js';
import { parseStackPattern } from '../stack-patterns/grammar.js';
import { eventAt } from './events.js';
import { Condition, Stack } from './tokens.js';
import type { AtomTree } from './tree.js';

/** The proposition that a token stands for. Throws an InputError for a faulty stack pattern. */
export function atomOf(operand: Token, source: SourceText, diagnostics: Diagnostics): AtomTree {
  const { tokenType, image } = operand;
  const span = spanOf(operand);
  if (tokenType === Condition) return { kind: 'condition', span };
  if (tokenType !== Stack) {
    const scanned = nameAt(image, 0);
    if (scanned?.end !== image.length) return { kind: 'name', name: eventAt(image, 0)?.name ?? image, span };
    const isQuoted = image.startsWith('"') && !scanned.isQualified;
    return { kind: 'name', name: scanned.name, span, ...(isQuoted && { quoted: 'by choice' }) };
  }
  const inside = { start: span.start + image.indexOf('(') + 1, end: span.end - 1 };
  const pattern = parseStackPattern(source, inside, diagnostics);
  if (!pattern) throw new InputError(diagnostics.items);
  return { kind: 'stack', pattern, span };
}
