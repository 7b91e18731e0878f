import type { Variable } from './values.js';
import type { Viewer } from './viewer.js';

/** The selected frame's locals, and the globals. A changed variable also shows the value it had. */
export function createVariablesPane({ data, run, values, cursor, dom, createList }: Viewer): void {
  if (data.scopes.every((names) => names.length === 0)) {
    dom.byId('variables-pane').hidden = true;
    return;
  }
  /** A string is a heading. */
  let entries: (Variable | string)[] = [];
  const group = (heading: string, variables: Variable[]) => (variables.length > 0 ? [heading, ...variables] : []);
  const isChanged = (entry: Variable | string) => typeof entry !== 'string' && entry.isChanged;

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
  cursor.onMove(({ step, since, thread, depth }) => {
    const [firstHeading] = entries;
    const site = run.siteOf(run.frameAt(step, depth, thread));
    const owner = `${site?.procedure ?? site?.name}${run.hasThreads ? ` in thread ${thread}` : ''}`;
    entries = [
      ...group(`Locals of ${owner}`, values.localsAt(step, since, thread, depth)),
      ...group(
        data.language === 'c' ? 'Globals, and locals that are pointed to' : 'Globals',
        values.globalsAt(step, since),
      ),
    ];
    const firstChanged = entries.findIndex(isChanged);
    dom.byId('variables-caption').textContent = firstChanged < 0 ? '' : `since step ${dom.count(since)}`;
    list.show(entries.length, firstChanged < 0 && entries[0] !== firstHeading ? 0 : firstChanged);
  });
}
