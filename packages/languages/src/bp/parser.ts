import type { Diagnostics, SourceText, Span } from '@moped/system';
import { ProgramGrammar } from './grammar/program-grammar.js';
import type { Formula } from './grammar/tree.js';
import type { SkimmingConsumer } from './skimming/skimmed.js';
import { Skimmer } from './skimming/skimmer.js';

let grammar: ProgramGrammar | undefined;

/** Hands over each declaration and procedure as soon as it has been read. Syntax errors are reported, not thrown. */
export function parseProgram(
  source: SourceText,
  consumer: SkimmingConsumer,
  diagnostics: Diagnostics,
  skims = true,
): void {
  const skimmer = skims ? new Skimmer(source.text, consumer) : undefined;
  if (skimmer?.skim(0) === source.text.length) return;

  grammar ??= new ProgramGrammar();
  grammar.readProgram(source, consumer, diagnostics, skimmer);
}

/** An expression of a Boolean Program on its own. A faulty one is reported, and gives undefined. */
export function parseProgramExpression(source: SourceText, span: Span, diagnostics: Diagnostics): Formula | undefined {
  grammar ??= new ProgramGrammar();
  return grammar.readExpression(source, span, diagnostics);
}
