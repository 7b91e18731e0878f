/** The verdict, its notes, and the page without a trace. */
export const SUMMARY_STYLES = `
.verdict { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0.25rem 0.75rem; overflow-wrap: anywhere; }
.verdict h1 { flex: 1 1 14rem; max-height: 4em; overflow: auto; }
.verdict .notes { flex-basis: 100%; }
.facts span + span::before { content: "·"; margin: 0 0.5em 0 0.25em; }
.notes {
  flex: none; max-height: 5.25rem; margin: 0; padding: 0.375rem 0.75rem; overflow: auto; overflow-wrap: anywhere;
  border-radius: 0.5rem; background: var(--notice-soft); list-style: none;
}
.notes b { color: var(--notice); }
.summary { display: grid; gap: 1.25rem; max-width: 48rem; margin: 12vh auto; padding: 0 1rem; }
.summary .notes, .summary h1 { max-height: none; }
.statistics { display: grid; grid-template-columns: repeat(auto-fill, minmax(8rem, 1fr)); gap: 1rem; margin: 0; padding: 1rem; }
.statistics dd { margin: 0; font-size: 1.125rem; font-weight: 600; }
`;

export const VIEWER_STYLES = `
body { display: flex; flex-direction: column; gap: 0.625rem; height: 100vh; min-height: 30rem; padding: 0.875rem 1rem 1rem; }

nav, #commands { display: flex; flex-wrap: wrap; align-items: center; gap: 0.375rem; }
nav { gap: 0.5rem 0.75rem; }
button kbd { margin-left: 0.4em; }
#position { font-variant-numeric: tabular-nums; text-align: right; white-space: nowrap; }
#timeline { position: relative; flex: 1 1 8rem; height: 2rem; border-radius: 0.375rem; }
#timeline > * { position: absolute; inset: 0; width: 100%; height: 100%; margin: 0; }
#depths { fill: var(--accent); opacity: 0.28; }
#depths.turns { opacity: 0.6; }
#loop-band { fill: var(--special); opacity: 0.2; }
#slider { appearance: none; background: none; cursor: pointer; }
#slider::-webkit-slider-thumb { appearance: none; width: 4px; height: 2rem; background: var(--accent); }
#slider::-moz-range-thumb { width: 4px; height: 2rem; border: 0; border-radius: 0; background: var(--accent); }

main {
  flex: 1; min-height: 0; display: grid; gap: 0.625rem;
  grid-template: "steps source stack" minmax(0, 2fr) "steps source variables" minmax(0, 3fr)
    / minmax(0, 9fr) minmax(0, 11fr) minmax(14rem, 4fr);
}
main:has(#source-pane[hidden]) { grid-template-areas: "steps steps stack" "steps steps variables"; }
#steps-pane { grid-area: steps; }
#source-pane { grid-area: source; }
#stack-pane { grid-area: stack; }
#variables-pane { grid-area: variables; }
main:has(#variables-pane[hidden]) #stack-pane { grid-row-end: -1; }
section { display: flex; flex-direction: column; }
section > header {
  flex: none; display: flex; align-items: center; justify-content: space-between; gap: 0.75rem; height: 2.25rem;
  padding: 0 0.75rem; border-bottom: 1px solid var(--border); font-size: 0.75rem; white-space: nowrap;
}
section h2 { flex: none; }
section > header > .muted { overflow: hidden; text-overflow: ellipsis; }
section > header button { padding: 0.125rem 0.375rem; border-color: transparent; }
#steps-caption { margin-right: -0.375rem; }
@media (max-width: 60rem) {
  body { height: auto; }
  main { flex: none; grid-template: "source source" 20rem "stack variables" 13rem "steps steps" 24rem / 1fr 1fr; }
  main:has(#source-pane[hidden]) { grid-template: "steps steps" 24rem "stack variables" 16rem / 1fr 1fr; }
  main:has(#variables-pane[hidden]) #stack-pane { grid-area: stack / stack / stack / -1; }
}

/* The script takes the height of a row from the line height. */
.list { flex: 1; min-height: 0; overflow: auto; overflow-anchor: none; font: 0.78125rem/1.5rem var(--mono); scrollbar-width: thin; }
.list:focus-visible { outline: none; }
section:has(.list:focus-visible) { border-color: var(--accent); outline: 1px solid var(--accent); }
.extent { position: relative; overflow-y: clip; }
.rows { position: absolute; width: 100%; }
.row { display: flex; align-items: center; gap: 1ch; height: 1.5rem; padding: 0 0.75rem; white-space: pre; }
.row > * { flex: none; }
.row > .text { flex: 0 1 auto; overflow: hidden; text-overflow: ellipsis; }
.row > .aside { margin-left: auto; }
.row[role="option"] { cursor: pointer; }
.row[role="option"]:hover { background: var(--hover); }
.list .row:is([aria-selected="true"], [aria-current]) { background: var(--accent-soft); box-shadow: inset 3px 0 var(--accent); }
.number { min-width: calc(var(--digits) * 1ch); color: var(--muted); text-align: right; }
.tag { padding: 0 0.4em; border-radius: 0.25rem; font-size: 0.6875rem; line-height: 1.125rem; }
.tag.count { color: var(--muted); outline: 1px solid var(--border); outline-offset: -1px; }
.tag.unrecorded { color: var(--muted); outline: 1px dashed var(--muted); outline-offset: -1px; }
.tag.loop { color: var(--panel); background: var(--special); }
.tag.effect { color: var(--notice); background: var(--notice-soft); }
.row > .tag.effect { flex: 0 1000 auto; min-width: 6ch; overflow: hidden; text-overflow: ellipsis; }

.in-loop { background: var(--special-soft); box-shadow: inset 3px 0 var(--special); }
.loop-start { border-top: 1px solid var(--special); }
.indent {
  align-self: stretch; width: calc(var(--levels) * 1.5ch); margin-right: -1ch;
  background: linear-gradient(90deg, transparent 0.7ch, var(--border) 0 calc(0.7ch + 1px), transparent 0) 0 0 / 1.5ch;
}
.twisty { align-self: stretch; width: 1.25rem; margin: 0 -0.5rem 0 -0.25rem; color: var(--muted); font-size: 1rem; text-align: center; }
.twisty.closed::before { content: "▸" / "folded"; }
.twisty.open::before { content: "▾" / "unfolded"; }
.twisty:hover { color: var(--accent); }

#source .rows { width: max-content; min-width: 100%; }
#source .row { gap: 2ch; tab-size: 4; }
#source .visited .number { color: var(--accent); font-weight: 700; cursor: pointer; }
#source .visited .number:hover { text-decoration: underline; }
#source .suspended { background: var(--hover); box-shadow: inset 3px 0 var(--muted); }
.keyword { color: var(--special); }
.literal { color: var(--good); }
.comment { color: var(--muted); font-style: italic; }
.label { color: var(--accent); }

.list .heading { color: var(--muted); background: var(--page); font-size: 0.6875rem; }
#variables .changed { background: var(--notice-soft); box-shadow: inset 3px 0 var(--notice); }
#variables .changed .value { color: var(--notice); font-weight: 700; }
#variables .value { max-width: 60%; overflow: hidden; text-overflow: ellipsis; }

@media (forced-colors: active) {
  .row:is([aria-selected="true"], [aria-current]) { outline: 2px solid Highlight; outline-offset: -2px; }
  .in-loop { border-left: 3px solid; }
  #slider { appearance: auto; }
}
`;
