import type { MarkedLine } from './places.js';
import type { Viewer } from './viewer.js';

/** The text of the selected frame's file. A click on the number of a visited line goes to its next visit. */
export function createSourcePane({ data, places, cursor, dom, highlighter, createList }: Viewer): void {
  const files = data.sources.map(({ name, text }) => {
    const lines = text.split(/\r\n?|\n/);
    if (lines.at(-1) === '') lines.pop();
    return { name, lines, commented: highlighter.findCommentedLines(lines), visited: places.visitedLines(name) };
  });
  if (files.every(({ visited }) => visited.size === 0)) {
    dom.byId('source-pane').hidden = true;
    return;
  }
  let [shown] = files;
  let marked: MarkedLine[] = [];

  function renderRow(index: number): HTMLElement {
    const { lines, commented, visited } = shown;
    const line = index + 1;
    const number = dom.span('number', String(line));
    const row = dom.row(number, dom.span('', ...highlighter.highlight(lines[index], commented[index])));
    const { kind, note } = marked.find((place) => place.line === line) ?? {};
    if (kind === 'current') row.ariaCurrent = 'step';
    else if (kind) row.classList.add(kind);
    if (note) row.append(dom.span('tag count', note));
    if (visited.has(line)) {
      row.classList.add('visited');
      number.title = 'Go to the next step on this line';
    }
    return row;
  }

  function goToLine(index: number, target: Element): void {
    if (target.matches('.visited .number'))
      cursor.goTo(places.nextVisit(shown.name, index + 1, cursor.position().step));
  }

  const list = createList(dom.byId('source'), renderRow, goToLine);
  cursor.onMove((position) => {
    shown = files.find(({ name }) => name === places.fileAt(position)) ?? shown;
    marked = places.at(position, shown.name);
    dom.byId('source').style.setProperty('--digits', String(String(shown.lines.length).length));
    dom.byId('source-caption').textContent = shown.name;
    list.show(shown.lines.length, (marked[0]?.line ?? 0) - 1);
  });
}
