import type { Variable } from './values.js';
import type { Viewer } from './viewer.js';

/** The globals and the selected frame's locals. A changed variable also shows the value it had. */
export function createVariablesPane({ data, run, values, cursor, dom, createList }: Viewer): void {
  if (data.scopes.every((names) => names.length === 0)) {
    dom.byId('variables-pane').hidden = true;
    return;
  }
  /** A string is a heading. */
  let entries: (Variable | string)[] = [];
  const group = (heading: string, variables: Variable[]) => (variables.length > 0 ? [heading, ...variables] : []);
  const isChanged = (entry: Variable | string) => typeof entry !== 'string' && entry.was !== undefined;

  function renderRow(index: number): HTMLElement {
    const entry = entries[index];
    if (typeof entry === 'string') return dom.element('div', 'row heading', dom.span('text', entry));
    const { name, value, was } = entry;
    const earlier = dom.span('aside muted', was === undefined ? '' : `${was} →`);
    const row = dom.row(dom.span('text', name), earlier, dom.span('value', value));
    row.title = `${name} = ${value}`;
    row.classList.toggle('changed', isChanged(entry));
    return row;
  }

  const list = createList(dom.byId('variables'), renderRow);
  cursor.onMove(({ step, since, depth }) => {
    const site = run.siteOf(run.frameAt(step, depth));
    entries = [
      ...group('Globals', values.globalsAt(step, since)),
      ...group(`Locals of ${site?.procedure ?? site?.name}`, values.localsAt(step, since, depth)),
    ];
    const firstChanged = entries.findIndex(isChanged);
    dom.byId('variables-caption').textContent = firstChanged < 0 ? '' : `since step ${dom.count(since)}`;
    list.show(entries.length, firstChanged);
  });
}
