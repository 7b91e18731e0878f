/** The viewer's empty panes. The script finds their parts by id. */
export function renderLayout(): string {
  return `<noscript><p class="notes">Stepping through the trace needs JavaScript.</p></noscript>
<nav aria-label="Stepping">
<div id="commands"></div>
<div id="timeline" class="panel">
<svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true"><rect id="loop-band" height="1"/><path id="depths"/></svg>
<input id="slider" type="range" min="0" aria-label="Step" title="Stack depth along the trace">
</div>
<span id="position"></span>
</nav>
<main>
${renderPane('steps', 'Steps', 'listbox')}
${renderPane('source', 'Source', 'list')}
${renderPane('stack', 'Call stack', 'listbox')}
${renderPane('variables', 'Variables', 'list')}
</main>
<p id="announcement" class="spoken" role="status"></p>
`;
}

function renderPane(id: string, title: string, role: 'list' | 'listbox'): string {
  return `<section id="${id}-pane" class="panel">
<header><h2 id="${id}-title">${title}</h2><span id="${id}-caption" class="muted"></span></header>
<div id="${id}" class="list" role="${role}" tabindex="0" aria-labelledby="${id}-title"></div>
</section>`;
}
