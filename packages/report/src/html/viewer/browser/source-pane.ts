import type { Viewer } from './viewer.js';

/** The text of the chosen frame's file, with the current line. A click on the number of a visited line goes to its next visit. */
export function createSourcePane({ data, run, cursor, dom, highlighter, createList }: Viewer): void {
  const lineAt = run.top.map((_, step) => run.lineAt(step) ?? 0);
  if (data.sources.length === 0 || lineAt.every((line) => line === 0)) {
    dom.byId('source-pane').hidden = true;
    return;
  }
  const fileOf = (frame: number) => run.siteOf(frame)?.file ?? data.sources[0].name;
  const fileAt = Array.from(run.top, fileOf);
  const files = new Map(
    data.sources.map(({ name, text }) => {
      const lines = text.split(/\r\n?|\n/);
      if (lines.at(-1) === '') lines.pop();
      return [name, { name, lines, commented: highlighter.findCommentedLines(lines), visited: new Set<number>() }];
    }),
  );
  for (const [step, line] of lineAt.entries()) files.get(fileAt[step])?.visited.add(line);
  let [shown] = files.values();
  let current: number | undefined;
  let suspended: number | undefined;

  function renderRow(index: number): HTMLElement {
    const { lines, commented, visited } = shown;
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
    const visitAfter = (first: number) =>
      lineAt.findIndex((line, step) => step > first && line === index + 1 && fileAt[step] === shown.name);
    const next = visitAfter(cursor.position().step);
    cursor.goTo(next >= 0 ? next : visitAfter(-1));
  }

  function caption(): string {
    if (suspended) return `called from line ${suspended}`;
    if (!current) return 'nothing is about to run';
    return data.isProgram ? `line ${current} runs next` : `the rule on line ${current} fires next`;
  }

  const list = createList(dom.byId('source'), renderRow, goToLine);
  cursor.onMove(({ step, depth }) => {
    shown = files.get(fileOf(run.frameAt(step, depth))) ?? shown;
    current = fileAt[step] === shown.name ? run.lineAt(step) : undefined;
    suspended = depth < run.depth[step] ? run.siteOf(run.frameAt(step, depth))?.line : undefined;
    dom.byId('source').style.setProperty('--digits', String(String(shown.lines.length).length));
    dom.byId('source-caption').textContent = files.size > 1 ? `${shown.name}: ${caption()}` : caption();
    list.show(shown.lines.length, (suspended ?? current ?? 0) - 1);
  });
}
