import type { Viewer } from './viewer.js';

/** The frames of the current step, top first. The selected one lends its line and locals to the other panes. */
export function createStackPane({ data, run, cursor, dom, createList }: Viewer): void {
  const viewport = dom.byId('stack');
  let stack: Int32Array = new Int32Array();

  /** A line for each other thread, below the frames. */
  let others: string[] = [];

  function describe(top: number, thread: number): string {
    const frames = run.framesFrom(top).map((frame) => run.siteOf(frame)?.name);
    return `thread ${thread}: ${frames.join(' in ') || 'ended'}`;
  }

  function renderRow(index: number): HTMLElement {
    if (index >= stack.length) return dom.row(dom.span('text muted', others[index - stack.length]));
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

  const list = createList(viewport, renderRow, (index) => {
    if (index < stack.length) cursor.selectFrame(stack.length - index);
  });
  cursor.onMove(({ step, depth }) => {
    stack = run.stackAt(step);
    const [thread, ...tops] = data.threads?.[step] ?? [];
    others = tops.flatMap((top, each) => (each === thread ? [] : describe(top, each)));
    const control = data.threads
      ? [`thread ${thread}`]
      : data.language === 'bp'
        ? []
        : [`control ${run.controlAt(step)}`];
    dom.byId('stack-caption').textContent = [...control, ...(depth === 0 ? ['empty'] : [])].join(', ');
    viewport.style.setProperty('--digits', String(String(stack.length).length));
    list.show(stack.length + others.length, stack.length - depth);
  });
}
