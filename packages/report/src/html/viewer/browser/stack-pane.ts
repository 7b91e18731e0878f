import type { Viewer } from './viewer.js';

/** The frames of the current step, top first. The selected one lends its line and locals to the other panes. */
export function createStackPane({ data, run, cursor, dom, createList }: Viewer): void {
  const viewport = dom.byId('stack');
  let stack: Int32Array = new Int32Array();

  /** Below the frames: a heading for each other thread, and its frames. */
  let others: (string | { frame: number; depth: number })[] = [];

  function rowsOf(step: number, thread: number): typeof others {
    const frames = run.stackAt(step, undefined, thread);
    const heading = `Thread ${thread}${frames.length === 0 ? ', ended' : ''}`;
    return [heading, ...Array.from(frames, (frame, index) => ({ frame, depth: frames.length - index }))];
  }

  function renderRow(index: number): HTMLElement {
    const isOwn = index < stack.length;
    const entry = isOwn ? { frame: stack[index], depth: stack.length - index } : others[index - stack.length];
    if (typeof entry === 'string') return dom.element('div', 'row heading', dom.span('text', entry));
    const site = run.siteOf(entry.frame);
    const name = site?.procedure ?? site?.name ?? '';
    const row = dom.row(dom.span('number', String(entry.depth)), dom.span('text', name));
    if (site?.line) row.append(dom.span('aside muted', `line ${site.line}`));
    row.title = name;
    row.ariaSelected = String(isOwn && entry.depth === cursor.position().depth);
    return row;
  }

  viewport.addEventListener('keydown', (event) => {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    const depth = cursor.position().depth + (event.key === 'ArrowUp' ? 1 : -1);
    if (depth >= 1 && depth <= stack.length) cursor.selectFrame(depth);
  });

  const list = createList(viewport, renderRow, (index) => {
    if (index < stack.length) cursor.selectFrame(stack.length - index);
  });
  cursor.onMove(({ step, depth }) => {
    stack = run.stackAt(step);
    const thread = run.threadAt(step);
    others = Array.from({ length: run.threadCountAt(step) }, (_, each) =>
      each === thread ? [] : rowsOf(step, each),
    ).flat();
    const control = run.hasThreads ? [`thread ${thread}`] : data.isProgram ? [] : [`control ${run.controlAt(step)}`];
    dom.byId('stack-caption').textContent = [...control, ...(depth === 0 ? ['empty'] : [])].join(', ');
    viewport.style.setProperty('--digits', String(String(stack.length).length));
    list.show(stack.length + others.length, stack.length - depth);
  });
}
