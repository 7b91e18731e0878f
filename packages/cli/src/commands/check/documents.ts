import { isAbsolute, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Diagnostic, PartialResult, Result } from '@moped/checker';
import {
  isProgram,
  PAGE_CAPACITY,
  renderAutomatonText,
  renderDot,
  renderHeadline,
  renderJson,
  renderNewtonPath,
  renderNewtonVerdict,
  renderPushdownTrace,
  renderSarif,
  renderSarifAtLimit,
  renderSourceTrace,
  renderStatus,
  renderTraceHtml,
  renderXmlTrace,
} from '@moped/report';
import type { TraceFormat } from '../../arguments/options.js';
import type { CheckRequest } from '../../arguments/request.js';
import { inheritedDescriptor } from '../../io/input.js';
import { withTraces } from '../../traces.js';
import { VERSION } from '../../version.js';

/** One thing that a check writes. */
export interface Document {
  /** `-` is standard output. */
  readonly path: string;
  /** The limit above which it folds the result's trace; none if it shows no trace. */
  maxSteps?(result: Result): number | undefined;
  /** The limit above which it folds whatever the user asks. */
  readonly capacity?: number;
  /** Undefined if this result leaves nothing to write. */
  render(result: Result, options: { maxSteps: number; colour: boolean }): Iterable<string> | undefined;
  /** Missing if it has no form for a run that has reached a limit. */
  renderPartial?(diagnostics: readonly Diagnostic[], partial: PartialResult, colour?: boolean): string;
}

/** Programs get traces whole if at all possible; people and SARIF's viewers are better served by folding. */
const MAX_STEPS = { pushdown: 1e6, newton: 1e6, xml: 1e6, json: 1e6, source: 1e5, sarif: 1e4 };

/** The files that the request asks for. */
export function filesOf(request: CheckRequest): Document[] {
  const { html, sarif, certificate, harness, traceFormat, showsTrace } = request.output;
  const files: Document[] = [];
  if (html !== undefined)
    files.push({ path: html, maxSteps: () => PAGE_CAPACITY, capacity: PAGE_CAPACITY, render: renderTraceHtml });
  if (sarif !== undefined) {
    const about = { toolVersion: VERSION, modelUri: uriOf(request.model.path), uriOf, strict: request.options.strict };
    const render: Document['render'] = (result, { maxSteps }) => [renderSarif(result, { maxSteps, ...about })];
    const renderPartial: Document['renderPartial'] = (diagnostics, partial) =>
      renderSarifAtLimit(diagnostics, partial, about);
    files.push({ path: sarif, maxSteps: () => MAX_STEPS.sarif, capacity: MAX_STEPS.sarif, render, renderPartial });
  }
  if (certificate !== undefined) files.push({ path: certificate, render: (result) => result.certificate });
  if (harness !== undefined)
    files.push({ path: harness, render: (result) => (result.harness === undefined ? undefined : [result.harness]) });
  if (traceFormat === 'newton' && showsTrace) {
    const render: Document['render'] = (result, options) =>
      result.trace && formatOf(request, result) === 'newton' ? renderNewtonPath(result.trace, options) : undefined;
    files.push({ path: newtonPath(request.model.path), maxSteps: () => MAX_STEPS.newton, render });
  }
  return files;
}

/** What standard output shows, unless one of the files goes there. */
export function mainDocumentOf(request: CheckRequest): Document {
  const { form, showsTrace, showsVerdict } = request.output;
  const shown = (result: Result) => (showsTrace ? result : withTraces(result, () => undefined));
  return {
    path: '-',
    maxSteps: (result) => (showsTrace ? MAX_STEPS[form === 'json' ? form : formatOf(request, result)] : undefined),
    renderPartial: (_, { assertions = [] }, colour) =>
      form === 'text' ? assertions.map((each) => renderStatus(each, colour)).join('') : '',
    render(result, options) {
      if (form === 'json') return renderJson(shown(result), options);
      if (form === 'text') return renderText(shown(result), formatOf(request, result), options);
      const { graph, model, verdict } = result;
      return graph && renderDot(graph, showsVerdict ? `${model.name}: ${verdict}` : model.name);
    },
  };
}

function* renderText(result: Result, format: TraceFormat, options: { maxSteps: number; colour: boolean }) {
  const { query, trace, assertions, graph, abstractProgram } = result;
  // The verdict is a comment then, so that the output can be read as it is.
  if (abstractProgram) {
    yield `// ${result.verdict}.\n${abstractProgram}`;
    return;
  }
  if (format === 'newton') yield renderNewtonVerdict(result, (query.kind === 'reach' && query.target) || 'assert');
  else yield renderHeadline(result);
  const renderTrace = {
    source: renderSourceTrace,
    pushdown: renderPushdownTrace,
    xml: renderXmlTrace,
    newton: () => [],
  }[format];
  if (trace && !assertions) yield* renderTrace(result, trace, options);
  const isBounded = result.boundsMet !== undefined;
  for (const assertion of assertions ?? []) yield renderStatus(assertion, options.colour, isBounded);
  for (const assertion of assertions ?? []) {
    if (!assertion.trace) continue;
    yield `\n${renderStatus(assertion, options.colour)}`;
    yield* renderTrace(result, assertion.trace, options);
  }
  if (graph) yield* renderAutomatonText(graph);
}

/** Newton knows only paths in Boolean Programs; otherwise the original prints the pushdown form too. */
function formatOf({ output: { traceFormat } }: CheckRequest, { model, query }: Result): TraceFormat {
  const hasStatements = isProgram(model);
  if (traceFormat !== 'newton') return traceFormat ?? (hasStatements ? 'source' : 'pushdown');
  return hasStatements && (query.kind === 'reach' || query.kind === 'assertions') ? 'newton' : 'pushdown';
}

function newtonPath(model: string): string {
  return inheritedDescriptor(model) === undefined ? `${model.replace(/\.[^./\\]*$/, '')}.p` : 'trace.p';
}

export function uriOf(path: string): string {
  return isAbsolute(path) ? pathToFileURL(path).href : path.split(sep).map(encodeURIComponent).join('/');
}
