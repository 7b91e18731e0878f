import type { Viewer } from './viewer.js';

/** The frames of the current step, top first. The selected one lends its line and locals to the other panes. */
export function createStackPane({ data, run, cursor, dom, createList }: Viewer): void {
  const viewport = dom.byId('stack');
  let stack: Int32Array = new Int32Array();

  function renderRow(index: number): HTMLElement {
    const site = run.siteOf(stack[index]);
    const depth = stack.length - index;
    const name = site?.procedure ?? site?.name ?? '';
    const row = dom.row(dom.span('number', String(depth)), dom.span('text', name));
    if (site?.line) row.append(dom.span('aside muted', `line ${site.line}`));
    row.title = name;
    row.ariaSelected = String(depth === cursor.position().depth);
    return row;
  }

  viewport.addEventListener('keydown', (event) => {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    const depth = cursor.position().depth + (event.key === 'ArrowUp' ? 1 : -1);
    if (depth >= 1 && depth <= stack.length) cursor.selectFrame(depth);
  });

  const list = createList(viewport, renderRow, (index) => cursor.selectFrame(stack.length - index));
  cursor.onMove(({ step, depth }) => {
    stack = run.stackAt(step);
    const control = data.language === 'bp' ? [] : [`control ${run.controlAt(step)}`];
    dom.byId('stack-caption').textContent = [...control, ...(depth === 0 ? ['empty'] : [])].join(', ');
    viewport.style.setProperty('--digits', String(String(stack.length).length));
    list.show(stack.length, stack.length - depth);
  });
}
