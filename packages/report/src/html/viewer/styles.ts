/** The verdict, its notes, and the page without a trace. */
export const SUMMARY_STYLES = `
.verdict { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0.25rem 0.75rem; overflow-wrap: anywhere; }
.verdict h1 { flex: 1 1 14rem; max-height: 4em; overflow: auto; }
.verdict .notes { flex-basis: 100%; }
.facts span + span::before { content: "·"; margin: 0 0.5em 0 0.25em; }
.notes {
  flex: none; max-height: 4.5rem; margin: 0; padding: 0.25rem 0.75rem; overflow: auto; overflow-wrap: anywhere;
  border-radius: 0.5rem; background: var(--notice-soft); list-style: none;
}
.notes b { color: var(--notice); }
.summary { display: grid; gap: 1.25rem; max-width: 48rem; margin: 12vh auto; padding: 0 1rem; }
.summary .notes, .summary h1 { max-height: none; }
.statistics { display: grid; grid-template-columns: repeat(auto-fill, minmax(8rem, 1fr)); gap: 1rem; margin: 0; padding: 1rem; }
.statistics dd { margin: 0; font-size: 1.125rem; font-weight: 600; }
`;

/** The controls and panes, on the saved page and in the playground. They adapt to the width of the `viewer`. */
export const PANE_STYLES = `
.viewer { container-type: inline-size; flex: 1; min-height: 18rem; display: flex; flex-direction: column; gap: 0.5rem; }
.viewer nav, #commands { display: flex; flex-wrap: wrap; align-items: center; gap: 0.25rem; }
.viewer nav { gap: 0.375rem 0.5rem; }
.viewer button { height: 1.75rem; padding: 0 0.5rem; font-size: 0.8125rem; }
.viewer button kbd { margin-left: 0.4em; }
#timeline { position: relative; flex: 1 1 6rem; height: 1.75rem; border-radius: 0.375rem; }
#timeline > * { position: absolute; inset: 0; width: 100%; height: 100%; margin: 0; padding: 0; border: 0; }
#depths { fill: var(--accent); opacity: 0.28; }
#depths.turns { opacity: 0.6; }
#loop-band { fill: var(--special); opacity: 0.2; }
#slider { appearance: none; background: none; cursor: pointer; }
#slider::-webkit-slider-thumb { appearance: none; width: 4px; height: 1.75rem; background: var(--accent); }
#slider::-moz-range-thumb { width: 4px; height: 1.75rem; border: 0; border-radius: 0; background: var(--accent); }
#narration { flex: none; max-height: 4.5em; overflow: auto; overflow-wrap: anywhere; font-size: 0.8125rem; }

.panes { flex: 1 1 0; min-height: 0; display: flex; gap: 0.5rem; }
.panes > *, .state > * { min-width: 0; min-height: 0; display: flex; flex-direction: column; }
#source-pane { flex: 8 1 0; }
#steps-pane { flex: 7 1 0; }
.state { flex: 5 1 0; max-width: 30rem; gap: 0.5rem; }
#source-pane + .state { flex-grow: 4; }
#source-pane ~ #steps-pane { flex-grow: 8; }
#stack-pane { flex: 0 1 auto; min-height: 27%; max-height: 62%; }
.state:has(#variables-pane[hidden]) #stack-pane { flex: 1; max-height: none; }
#variables-pane { flex: 1 1 0; }
.panes header {
  flex: none; display: flex; align-items: center; justify-content: space-between; gap: 0.75rem; height: 1.625rem;
  padding: 0 0.5rem; border-bottom: 1px solid var(--border); font-size: 0.75rem; white-space: nowrap;
}
.panes h2 { flex: none; }
.panes header > .muted { overflow: hidden; text-overflow: ellipsis; }
.panes header button { height: 1.5rem; padding: 0 0.375rem; border-color: transparent; font-size: inherit; }
#steps-caption { margin-right: -0.375rem; }
@container (max-width: 44rem) {
  .viewer button kbd { display: none; }
}
@container (max-width: 36rem) {
  .panes { flex: none; flex-direction: column; }
  .panes > :is(section, .state) { flex: none !important; max-width: none; height: 17rem; }
  #narration { order: -1; height: 3em; }
  .viewer nav { order: -2; }
}

/* The script takes the height of a row from the line height. */
.list { flex: 1 1 auto; min-height: 0; overflow: auto; overflow-anchor: none; font: 0.75rem/1.25rem var(--mono); scrollbar-width: thin; }
.list:focus-visible { outline: none; }
.panes section:has(.list:focus-visible) { border-color: var(--accent); outline: 1px solid var(--accent); }
.extent { position: relative; overflow-y: clip; }
.rows { position: absolute; width: 100%; }
#source .rows { width: max-content; min-width: 100%; }
.row { display: flex; align-items: center; gap: 1ch; height: 1.25rem; padding: 0 0.5rem; white-space: pre; }
.row > * { flex: none; }
.row > .text { flex: 0 1 auto; overflow: hidden; text-overflow: ellipsis; }
.row > .aside { margin-left: auto; }
.row[role="option"] { cursor: pointer; }
.row[role="option"]:hover { background: var(--hover); }
.list .row:is([aria-selected="true"], [aria-current]) { background: var(--accent-soft); box-shadow: inset 3px 0 var(--accent); }
.number { min-width: calc(var(--digits) * 1ch); color: var(--muted); text-align: right; }
.tag { padding: 0 0.4em; border-radius: 0.25rem; font-size: 0.6875rem; line-height: 1rem; }
.tag.count { color: var(--muted); outline: 1px solid var(--border); outline-offset: -1px; }
.tag.unrecorded { color: var(--muted); outline: 1px dashed var(--muted); outline-offset: -1px; }
.tag.loop { color: var(--panel); background: var(--special); }
.tag.switch { color: var(--panel); background: var(--accent); }
.tag.arguments { color: var(--accent); background: var(--panel); outline: 1px solid var(--accent-soft); outline-offset: -1px; }
.tag.effect { color: var(--notice); background: var(--notice-soft); }

/* The source shows a statement too, so its text gives way to its values. What still does not fit can be scrolled to. */
#steps .text { min-width: calc(min(var(--length), 24) * 1ch); }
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

#source .row { gap: 2ch; tab-size: 4; }
#source .visited .number { color: var(--accent); font-weight: 700; cursor: pointer; }
#source .visited .number:hover { text-decoration: underline; }
#source :is(.suspended, .other) { background: var(--hover); box-shadow: inset 3px 0 var(--muted); }
.keyword { color: var(--special); }
.literal { color: var(--good); }
.comment { color: var(--muted); font-style: italic; }
.row .label { color: var(--accent); }

.list .heading { color: var(--muted); background: var(--page); font-size: 0.6875rem; }
#stack .heading { color: var(--text); }
.standstill { color: var(--bad); font-size: 0.6875rem; }
#variables .changed { background: var(--notice-soft); box-shadow: inset 3px 0 var(--notice); }
#variables .changed .value { color: var(--notice); font-weight: 700; }
#variables .value { max-width: 60%; overflow: hidden; text-overflow: ellipsis; }

@media (forced-colors: active) {
  .row:is([aria-selected="true"], [aria-current]) { outline: 2px solid Highlight; outline-offset: -2px; }
  .in-loop { border-left: 3px solid; }
  #slider { appearance: auto; }
}
`;

/** The saved page fills its window, unless that is so narrow that the panes stand below each other. */
export const PAGE_STYLES = `
body { display: flex; flex-direction: column; gap: 0.5rem; height: 100vh; min-height: 26rem; padding: 0.75rem 1rem; }
@media (max-width: 38rem) { body { height: auto; } }
`;
