import type { Frame, Result, Trace } from '@moped/checker';
import { cachingLast, stackChanges } from '@moped/checker/json';
import { printable } from '../text/printable.js';
import type { Shown } from '../trace/visits.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** The steps of the JSON form, as XML. */
export function* renderXmlTrace(result: Result, trace: Trace, options: { maxSteps: number }): Iterable<string> {
  const { kind, length } = trace;
  const weight = trace.unbounded ?? trace.weight;
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield `<trace${attributes({ model: result.model.name, verdict: result.verdict, kind, length, weight })}>\n`;
  const renderGlobals = cachingLast((globals) => variables('    ', 'global', globals));
  const changesAt = stackChanges();
  for (const step of trace.steps(options)) {
    const { control, folded, inLoop, rule } = step;
    const {
      own: { popped, pushed },
      others,
    } = changesAt(step);
    yield `  <step${attributes({ control, thread: step.thread, pop: popped.length, folded, inLoop: inLoop || undefined })}>\n`;
    if (rule) yield `    <rule${attributes({ label: rule.label, line: rule.line })}/>\n`;
    yield step.shownGlobals ? variables('    ', 'global', step.shownGlobals) : renderGlobals(step.globals);
    for (const frame of pushed) yield renderFrame(frame);
    for (const other of others)
      yield `    <other${attributes({ thread: other.thread, pop: other.popped.length })}>\n${other.pushed.map(renderFrame).join('')}    </other>\n`;
    yield '  </step>\n';
  }
  yield '</trace>\n';
}

function renderFrame({
  name,
  procedure,
  file,
  line,
  column,
  statement,
  labels = [],
  locals,
  shownLocals,
}: Frame): string {
  const tag = `    <push${attributes({ name, procedure, file, line, column, statement })}`;
  const marks = labels.map((label) => `      <label${attributes({ name: label })}/>\n`).join('');
  const content = marks + variables('      ', 'local', shownLocals ?? locals);
  return content ? `${tag}>\n${content}    </push>\n` : `${tag}/>\n`;
}

function variables(indent: string, tag: string, values: Shown): string {
  return [...values].map(([name, value]) => `${indent}<${tag}${attributes({ name, value })}/>\n`).join('');
}

export function attributes(values: Record<string, string | number | bigint | boolean | undefined>): string {
  const defined = Object.entries(values).filter(([, value]) => value !== undefined);
  return defined.map(([name, value]) => ` ${name}="${escaped(String(value))}"`).join('');
}

export function escaped(text: string): string {
  return printable(text).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}
