import type { Diagnostics, Poll, SourceText, Span } from '@moped/system';
import { refuseConcurrency } from './concurrency.js';
import { ProgramGrammar } from './program-grammar.js';
import type { Formula, ProgramConsumer } from './tree.js';

let grammar: ProgramGrammar | undefined;

/** Hands over each declaration and procedure as soon as it has been read. Syntax errors are reported, not thrown. */
export function parseProgram(
  source: SourceText,
  consumer: ProgramConsumer,
  diagnostics: Diagnostics,
  poll: Poll,
): void {
  refuseConcurrency(source, diagnostics, poll);
  grammar ??= new ProgramGrammar();
  grammar.readProgram(source, consumer, diagnostics, poll);
}

/** An expression of a Boolean Program on its own. A faulty one is reported, and gives undefined. */
export function parseProgramExpression(source: SourceText, span: Span, diagnostics: Diagnostics): Formula | undefined {
  grammar ??= new ProgramGrammar();
  return grammar.readExpression(source, span, diagnostics);
}
