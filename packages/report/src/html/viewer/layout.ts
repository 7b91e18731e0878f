/** The empty panes, for an element of the class `viewer`. The script finds their parts by id. */
export function renderPanes({ withSource }: { withSource: boolean }): string {
  return `
<nav aria-label="Stepping">
<div id="commands"></div>
<div id="timeline" class="panel">
<svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true"><rect id="loop-band" height="1"/><path id="depths"/></svg>
<input id="slider" type="range" min="0" aria-label="Step" title="Stack depth along the trace">
</div>
</nav>
<div class="panes">
${withSource ? renderPane('source', 'Source', 'list') : ''}
<div class="state">
${renderPane('stack', 'Call stack', 'listbox')}
${renderPane('variables', 'Variables', 'list')}
</div>
${renderPane('steps', 'Steps', 'listbox')}
</div>
<p id="narration" role="status"></p>
`;
}

function renderPane(id: string, title: string, role: 'list' | 'listbox'): string {
  return `<section id="${id}-pane" class="panel">
<header><h2 id="${id}-title">${title}</h2><span id="${id}-caption" class="muted"></span></header>
<div id="${id}" class="list" role="${role}" tabindex="0" aria-labelledby="${id}-title"></div>
</section>`;
}
