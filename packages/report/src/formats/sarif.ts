import type { Diagnostic, Query, Result, Trace } from '@moped/checker';
import { formatSteps } from '../counts.js';
import { isFault } from '../fault.js';
import { changedValues, visits } from '../trace/visits.js';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';

const RULES: Record<Query['kind'], string> = {
  reach: 'The target is reachable',
  assertions: 'An assertion can fail',
  ltl: 'A run violates the LTL formula',
  automaton: 'A run is accepted by the automaton',
  ctl: 'The CTL* formula does not hold',
};

export interface SarifOptions {
  readonly maxSteps: number;
  readonly toolVersion: string;
  /** Where the model is, as a URI reference. */
  readonly modelUri: string;
}

/** A SARIF 2.1.0 log with one result if the verdict shows a fault, and none otherwise. */
export function renderSarif(result: Result, options: SarifOptions): string {
  const { kind } = result.query;
  const rules = [{ id: kind, shortDescription: message(RULES[kind]) }];
  const run = {
    tool: { driver: { name: 'moped', version: options.toolVersion, rules } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: result.notes.map(notification) }],
    artifacts: [{ location: { uri: options.modelUri } }],
    columnKind: 'utf16CodeUnits',
    results: isFault(result) ? [finding(result, options)] : [],
    properties: { verdict: result.verdict },
  };
  return `${JSON.stringify({ $schema: SCHEMA, version: '2.1.0', runs: [run] }, undefined, 2)}\n`;
}

function finding({ query, trace }: Result, options: SarifOptions) {
  const flow = trace && flowOf(trace, options);
  const last = flow?.findLast(({ location }) => location.physicalLocation.region);
  const subject = subjectOf(query);
  return {
    ruleId: query.kind,
    level: 'error',
    message: message(subject ? `${RULES[query.kind]}: ${subject}` : RULES[query.kind]),
    locations: [{ physicalLocation: last?.location.physicalLocation ?? place(options.modelUri, 1) }],
    codeFlows: flow && [{ threadFlows: [{ locations: flow }] }],
  };
}

function subjectOf(query: Query): string | undefined {
  if (query.kind === 'reach') return query.target;
  if (query.kind === 'automaton') return query.name;
  return query.kind === 'assertions' ? undefined : query.formula;
}

function flowOf(trace: Trace, { maxSteps, modelUri }: SarifOptions) {
  return Array.from(visits(trace.steps({ maxSteps })), ({ step, next, line, text }, index) => {
    const changes = next ? changedValues(step, next).map(([name, value]) => `${name} = ${value}`) : [];
    if (next?.folded !== undefined) changes.unshift(`${formatSteps(next.folded)} folded`);
    if (next?.inLoop && !step.inLoop) changes.unshift('the loop begins');
    return {
      location: {
        physicalLocation: place(modelUri, line, step.top?.column),
        message: message(changes.length > 0 ? `${text} (${changes.join(', ')})` : text),
      },
      nestingLevel: (step.top?.depth ?? 1) - 1,
      executionOrder: index + 1,
    };
  });
}

function place(uri: string, startLine: number | undefined, startColumn?: number) {
  return { artifactLocation: { uri }, region: startLine ? { startLine, startColumn } : undefined };
}

function notification({ severity, message: text, location }: Diagnostic) {
  const where = location ? `${location.file}:${location.line}:${location.column}: ` : '';
  return { level: severity, message: message(where + text) };
}

/** In a SARIF message, single braces would mark a placeholder. */
function message(text: string) {
  return { text: text.replace(/[{}]/g, '$&$&') };
}
