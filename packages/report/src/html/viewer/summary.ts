import type { Caveat, Diagnostic, Result, Statistics } from '@moped/checker';
import { notesBeside } from '@moped/checker/json';
import { formatCount } from '../../counts.js';
import { FAILURES, isFault, verdictOf } from '../../fault.js';
import { labelOf } from '../../text/diagnostic.js';
import { escapeHtml } from '../shell/escape.js';

/** The verdict in words, then the model's name, the options and `facts`, which are text; then the caveats. */
export function renderVerdict(result: Result, facts: readonly string[]): string {
  const { caveats } = result;
  const details = [result.model.name, ...optionsOf(result), ...facts].map((fact) => `<span>${escapeHtml(fact)}</span>`);
  const { entry, from } = result.settings;
  const start = entry === undefined || from !== undefined ? '' : `, starting in ${code(entry)}`;
  const bounded = result.boundsMet && !isFault(result) ? ' within the bounds' : '';
  const qualified =
    caveats.length > 0 ? `, with ${caveats.length === 1 ? 'a caveat' : `${caveats.length} caveats`}` : '';
  return `<header class="verdict">
<span class="badge ${caveats.length > 0 ? 'notice' : isFault(result) ? 'bad' : 'good'}">${verdictOf(result)}</span>
<h1>${describeVerdict(result)}${bounded}${start}${qualified}</h1>
<p class="facts muted">${details.join(' ')}</p>
${renderNotes(caveats, 'Caveats')}</header>
`;
}

/** What follows a verdict that has no trace. */
export function renderWithoutTrace(result: Result): string {
  const reason =
    result.query.kind === 'ctl' || isFault(result)
      ? 'This verdict came without a trace.'
      : 'There is no trace, because this verdict speaks of all runs.';
  const notes = renderNotes(notesBeside(result.caveats, result.notes));
  return `<p>${reason}</p>\n${notes}${renderStatistics(result.statistics)}`;
}

/** Those that change what the verdict means, as the command takes them. */
function optionsOf({ settings, query }: Result): string[] {
  const { defines, macros, from, finiteRuns, ltlPrecedence, threads, contexts, fair, stronglyFair } = settings;
  const valued = Object.entries({
    from,
    idle: 'idle' in query ? query.idle : undefined,
    'finite-runs': finiteRuns,
    'ltl-precedence': ltlPrecedence,
    threads,
    contexts,
    checks: settings.checks,
    'data-model': settings.dataModel,
  });
  return [
    ...Object.entries({ ...defines, ...macros }).map(([name, value]) => `-D${name}=${String(value).trim()}`),
    ...(stronglyFair ? ['--strongly-fair'] : fair ? ['--fair'] : []),
    ...(settings.wrap ? ['--wrap'] : []),
    ...valued.flatMap(([name, value]) => (value === undefined ? [] : `--${name} ${value}`)),
  ];
}

const code = (text: string) => `<code>${escapeHtml(text)}</code>`;

function describeVerdict({ query, verdict, settings, deepest, repeatingCalls = [], failedAssertion }: Result): string {
  const { kind = 'assert' } = failedAssertion ?? {};
  const yes = verdict === 'YES';
  const run = settings.stronglyFair ? 'strongly fair run' : settings.fair ? 'fair run' : 'run';
  switch (query.kind) {
    case 'reach':
      return `${query.target ? code(query.target) : 'The target'} is ${yes ? 'reachable' : 'unreachable'}`;
    case 'assertions':
      if (!yes) return 'No assertion can fail';
      return kind === 'assert' ? 'An assertion can fail' : `An implicit assertion can fail: ${FAILURES[kind]}`;
    case 'deadlock':
      return yes ? 'The threads can deadlock' : 'There is no deadlock';
    case 'stuck':
      return yes ? 'A thread can get stuck' : 'No thread gets stuck';
    case 'deepest': {
      const calls = [...new Set(repeatingCalls.map(({ name }) => code(name)))].join(', ');
      if (yes) return `A stack has at most ${deepest} ${deepest === 1 ? 'frame' : 'frames'}`;
      return `A stack can grow without bound${calls && `, as ${calls} can pile up`}`;
    }
    case 'termination':
      return yes ? `There is no infinite ${run}` : `A ${run} goes on for ever`;
    case 'ltl':
      return `${yes ? `Every ${run} satisfies` : `A ${run} violates`} ${code(query.formula)}`;
    case 'automaton':
      return `${yes ? 'No' : 'A'} ${run} is accepted by ${query.name ? code(query.name) : 'the automaton'}`;
    case 'ctl':
      return `${code(query.formula)} ${yes ? 'holds' : 'does not hold'}`;
  }
}

export function renderNotes(notes: readonly (Diagnostic | Caveat)[], title = 'Notes'): string {
  if (notes.length === 0) return '';
  const items = notes.map((note) => {
    const { message, hint, location } = note;
    const place = location ? `${location.file}:${location.line}: ` : '';
    return `<li><b>${labelOf(note)}:</b> ${escapeHtml(`${place}${message}${hint ? ` (${hint})` : ''}`)}</li>`;
  });
  return `<ul class="notes" aria-label="${title}" tabindex="0">${items.join('')}</ul>\n`;
}

function renderStatistics(statistics: Statistics): string {
  const counts = {
    'Control locations': statistics.controls,
    'Stack symbols': statistics.symbols,
    Rules: statistics.rules,
    'Global bits': statistics.globalBits,
    'Local bits': statistics.localBits,
    Transitions: statistics.transitions,
    'BDD variables': statistics.bddVariables,
    'Peak BDD nodes': statistics.peakBddNodes,
    'Büchi states': statistics.buchiStates,
  };
  const entry = (name: string, value: string) => `<div><dt class="muted">${name}</dt><dd>${value}</dd></div>`;
  const entries = Object.entries(counts).map(([name, count]) =>
    count === undefined ? '' : entry(name, formatCount(count)),
  );
  return `<dl class="statistics panel">${entry('Time', `${statistics.seconds.toFixed(2)} s`)}${entries.join('')}</dl>\n`;
}
