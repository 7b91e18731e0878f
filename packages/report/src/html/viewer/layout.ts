/** The viewer's empty panes. The script finds their parts by id. */
export const LAYOUT = `<noscript><p class="notes">Stepping through the trace needs JavaScript.</p></noscript>
<nav aria-label="Stepping">
<div id="commands"></div>
<div id="timeline" class="panel">
<svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true"><rect id="loop-band" height="1"/><path id="depths"/></svg>
<input id="slider" type="range" min="0" aria-label="Step" title="Stack depth along the trace">
</div>
<span id="position"></span>
</nav>
<main>
<section id="steps-pane" class="panel">
<header><h2 id="steps-title">Steps</h2><span id="fold-commands"></span></header>
<div id="steps" class="list" role="listbox" tabindex="0" aria-labelledby="steps-title"></div>
</section>
<section id="source-pane" class="panel">
<header><h2 id="source-title">Source</h2><span id="source-caption" class="muted"></span></header>
<div id="source" class="list" role="list" tabindex="0" aria-labelledby="source-title"></div>
</section>
<section id="stack-pane" class="panel">
<header><h2 id="stack-title">Call stack</h2><span id="stack-caption" class="muted"></span></header>
<div id="stack" class="list" role="listbox" tabindex="0" aria-labelledby="stack-title"></div>
</section>
<section id="variables-pane" class="panel">
<header><h2 id="variables-title">Variables</h2><span id="variables-caption" class="muted"></span></header>
<div id="variables" class="list" role="list" tabindex="0" aria-labelledby="variables-title"></div>
</section>
</main>
<p id="announcement" class="spoken" role="status"></p>
`;
