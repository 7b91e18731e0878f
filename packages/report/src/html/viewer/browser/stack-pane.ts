import type { Viewer } from './viewer.js';

/** A thread's heading, the reason why it stands still, or one of its frames. */
interface Entry {
  readonly kind: 'heading' | 'standstill' | 'frame';
  readonly thread: number;
  /** Of the frame that a click selects. */
  readonly depth: number;
  readonly frame: number;
}

/**
 * The frames of the selected thread, top first, and a heading for every thread. The selected frame lends its line and
 * locals to the other panes.
 */
export function createStackPane({ data, run, cursor, dom, createList }: Viewer): void {
  const viewport = dom.byId('stack');
  let entries: Entry[] = [];

  function entriesOf(step: number, thread: number): Entry[] {
    const depth = run.depthOf(step, thread);
    const top = { thread, depth, frame: run.frameAt(step, depth, thread) };
    const frames = thread === cursor.position().thread ? run.stackAt(step, undefined, thread) : [];
    return [
      ...(run.hasThreads ? [{ ...top, kind: 'heading' } as const] : []),
      ...(depth > 0 && run.standstillAt(step, thread) ? [{ ...top, kind: 'standstill' } as const] : []),
      ...Array.from(frames, (frame, index) => ({ kind: 'frame', thread, depth: depth - index, frame }) as const),
    ];
  }

  function cellsOf({ kind, thread, depth, frame }: Entry): HTMLElement[] {
    const site = run.siteOf(frame);
    const name = site?.procedure ?? site?.name ?? '';
    const line = dom.span('aside muted', site?.line ? `line ${site.line}` : '');
    if (kind === 'frame') return [dom.span('number', String(depth)), dom.span('text', name), line];
    if (kind === 'standstill')
      return [dom.span('text', run.standstillAt(cursor.position().step, thread)?.reason ?? '')];
    const title = dom.element('b', '', `Thread ${thread}`);
    if (!site) return [title, dom.span('text', 'has ended')];
    const origin = data.stillThreads.find((each) => each.thread === thread)?.startedWith;
    return origin ? [title, dom.span('text', origin)] : [title, dom.span('text', `in ${name}`), line];
  }

  function isSelected({ kind, thread, depth }: Entry): boolean {
    const position = cursor.position();
    return thread === position.thread && depth === position.depth && (kind === 'frame' || depth === 0);
  }

  function renderRow(index: number): HTMLElement {
    const entry = entries[index];
    const cells = cellsOf(entry);
    const row = dom.element('div', `row ${entry.kind}`, ...cells);
    row.title = cells.map((cell) => cell.textContent).join(' ');
    row.ariaSelected = String(isSelected(entry));
    return row;
  }

  const select = (index: number) => cursor.selectFrame(entries[index].thread, entries[index].depth);

  viewport.addEventListener('keydown', (event) => {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    const { step, thread, depth } = cursor.position();
    const way = event.key === 'ArrowUp' ? 1 : -1;
    const other = thread - way;
    if (depth + way >= 1 && depth + way <= run.depthOf(step, thread)) cursor.selectFrame(thread, depth + way);
    else if (other >= 0 && other < run.threadCountAt(step)) cursor.selectFrame(other, run.depthOf(step, other));
  });

  if (run.hasThreads) dom.byId('stack-title').textContent = 'Threads';
  const list = createList(viewport, renderRow, select);
  cursor.onMove(({ step, thread, depth }) => {
    entries = Array.from({ length: run.threadCountAt(step) }, (_, each) => entriesOf(step, each)).flat();
    const control = data.isProgram ? [] : [`control ${run.controlAt(step)}`];
    dom.byId('stack-caption').textContent = [...control, ...(depth === 0 && !run.hasThreads ? ['empty'] : [])].join(
      ', ',
    );
    viewport.style.setProperty('--digits', String(String(run.depthOf(step, thread)).length));
    list.show(entries.length, entries.findIndex(isSelected));
  });
}
