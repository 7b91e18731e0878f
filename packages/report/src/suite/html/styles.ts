import type { CaseOutcome } from '../report.js';

/** The class that colours an outcome: green, red for an unexpected verdict, and amber for none or for a caveat. */
export function toneOf({ status, caveats = [] }: Pick<CaseOutcome, 'status' | 'caveats'>): string {
  if (status === 'pass' && caveats.length === 0) return 'good';
  return status === 'fail' ? 'bad' : 'notice';
}

export const SUITE_STYLES = `
main { display: grid; grid-template-columns: minmax(0, 1fr); gap: 1rem; max-width: 80rem; margin: 0 auto; padding: 1.25rem 1rem; }
header { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0.5rem; }
header h1 { margin-right: 0.5rem; }
a { color: var(--accent); }
.remark { padding: 0.375rem 0.75rem; border-radius: 0.5rem; overflow-wrap: anywhere; }
.panel { overflow-x: auto; }
/* The headings stay at the top of whatever scrolls: the page, or in a narrow window the table's own panel. */
.cases { overflow: visible; }
@media (max-width: 64rem) { .cases { max-height: 90vh; overflow: auto; } }
thead { position: sticky; top: 0; background: var(--panel); box-shadow: 0 1px var(--border); }
.plot path { stroke: var(--border); }
.plot text { fill: var(--muted); font-size: 11px; text-anchor: middle; }
.plot .tick { text-anchor: end; dominant-baseline: middle; }
.plot circle { fill: currentColor; }
.plot circle:hover { stroke: var(--text); stroke-width: 2; }
table { width: 100%; border-collapse: collapse; }
td { padding: 0.25rem 0.625rem; white-space: nowrap; }
tbody td { border-top: 1px solid var(--border); }
tbody tr:hover { background: var(--hover); }
tbody tr:target { background: var(--accent-soft); scroll-margin: 40vh; }
th { padding: 0; text-align: left; }
th button { width: 100%; padding: 0.5rem 0.625rem; border: 0; border-radius: 0; font-weight: 600; text-align: inherit; }
th[aria-sort="ascending"] button::after { content: " ▲" / ""; }
th[aria-sort="descending"] button::after { content: " ▼" / ""; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.name { min-width: 8rem; white-space: normal; overflow-wrap: anywhere; }
td .badge { font-size: 0.75rem; }
.baseline p, .skipped p { padding: 0.5rem 0.625rem; font-weight: 600; }
.baseline .name, .skipped .name { width: 100%; }
.details { scroll-margin: 1rem; }
.details:target { border-color: var(--accent); }
.details h2 { padding: 0.625rem; font-size: 0.875rem; letter-spacing: 0; text-transform: none; overflow-wrap: anywhere; }
.details pre { max-height: 70vh; margin: 0; padding: 0.625rem; border-top: 1px solid var(--border); overflow: auto; font: 0.8125rem/1.45 var(--mono); }
`;
