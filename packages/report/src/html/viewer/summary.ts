import type { Diagnostic, Query, Result, Statistics } from '@moped/checker';
import { formatCount } from '../../counts.js';
import { isFault } from '../../fault.js';
import { escapeHtml } from '../shell/escape.js';

/** The verdict in words, then the model's name and `facts`, which are text. */
export function renderVerdict(result: Result, facts: readonly string[]): string {
  const details = [result.model.name, ...facts].map((fact) => `<span>${escapeHtml(fact)}</span>`);
  return `<header class="verdict">
<span class="badge ${isFault(result) ? 'bad' : 'good'}">${result.verdict}</span>
<h1>${describeVerdict(result.query, result.verdict === 'YES')}${result.boundsMet ? ' within the bounds' : ''}</h1>
<p class="facts muted">${details.join(' ')}</p>
</header>
`;
}

function describeVerdict(query: Query, yes: boolean): string {
  const code = (text: string) => `<code>${escapeHtml(text)}</code>`;
  switch (query.kind) {
    case 'reach':
      return `${query.target ? code(query.target) : 'The target'} is ${yes ? 'reachable' : 'unreachable'}`;
    case 'assertions':
      return yes ? 'An assertion can fail' : 'No assertion can fail';
    case 'deadlock':
      return yes ? 'The threads can deadlock' : 'There is no deadlock';
    case 'ltl':
      return `${yes ? 'Every run satisfies' : 'A run violates'} ${code(query.formula)}`;
    case 'automaton':
      return `${yes ? 'No run' : 'A run'} is accepted by ${query.name ? code(query.name) : 'the automaton'}`;
    case 'ctl':
      return `${code(query.formula)} ${yes ? 'holds' : 'does not hold'}`;
  }
}

export function renderNotes(notes: readonly Diagnostic[]): string {
  if (notes.length === 0) return '';
  const items = notes.map(({ severity, message, hint, location }) => {
    const place = location ? `${location.file}:${location.line}: ` : '';
    return `<li><b>${severity}:</b> ${escapeHtml(`${place}${message}${hint ? ` (${hint})` : ''}`)}</li>`;
  });
  return `<ul class="notes" aria-label="Notes" tabindex="0">${items.join('')}</ul>\n`;
}

export function renderStatistics(statistics: Statistics): string {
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
