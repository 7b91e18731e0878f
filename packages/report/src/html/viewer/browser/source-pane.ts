import type { Viewer } from './viewer.js';

/** The model's text with the current line. A click on the number of a visited line goes to its next visit. */
export function createSourcePane({ data, run, cursor, dom, highlighter, createList }: Viewer): void {
  const lineAt = run.top.map((_, step) => run.lineAt(step) ?? 0);
  const visited = new Set(lineAt);
  visited.delete(0);
  if (data.source === undefined || visited.size === 0) {
    dom.byId('source-pane').hidden = true;
    return;
  }
  const lines = data.source.split(/\r\n?|\n/);
  if (lines.at(-1) === '') lines.pop();
  const commented = highlighter.findCommentedLines(lines);
  let current: number | undefined;
  let suspended: number | undefined;

  function renderRow(index: number): HTMLElement {
    const line = index + 1;
    const number = dom.span('number', String(line));
    const row = dom.row(number, dom.span('', ...highlighter.highlight(lines[index], commented[index])));
    if (line === current) row.ariaCurrent = 'step';
    if (line === suspended) row.classList.add('suspended');
    if (visited.has(line)) {
      row.classList.add('visited');
      number.title = 'Go to the next step on this line';
    }
    return row;
  }

  function goToLine(index: number, target: Element): void {
    if (!target.matches('.visited .number')) return;
    const next = lineAt.indexOf(index + 1, cursor.position().step + 1);
    cursor.goTo(next >= 0 ? next : lineAt.indexOf(index + 1));
  }

  function caption(): string {
    if (suspended) return `called from line ${suspended}`;
    if (!current) return 'nothing is about to run';
    return data.isProgram ? `line ${current} runs next` : `the rule on line ${current} fires next`;
  }

  dom.byId('source').style.setProperty('--digits', String(String(lines.length).length));
  const list = createList(dom.byId('source'), renderRow, goToLine);
  cursor.onMove(({ step, depth }) => {
    current = run.lineAt(step);
    suspended = depth < run.depth[step] ? run.siteOf(run.frameAt(step, depth))?.line : undefined;
    dom.byId('source-caption').textContent = caption();
    list.show(lines.length, (suspended ?? current ?? 0) - 1);
  });
}
