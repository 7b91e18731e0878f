import type { Viewer } from './viewer.js';

/** A row for each step: what is about to run, a call's arguments, and what has changed by the next row. */
export function createStepsPane({ data, run, values, outline, cursor, dom, highlighter, createList }: Viewer): void {
  const MAX_INDENT = 8;
  const MAX_SYMBOLS = 3;
  const MAX_CHANGES = 12;
  const lowest = run.depth.reduce((least, depth) => Math.min(least, Math.max(1, depth)), Number.POSITIVE_INFINITY);

  function statementAt(step: number): (Node | string)[] {
    const site = run.siteOf(run.top[step]);
    if (!site) return [dom.span('comment', `the ${run.hasThreads ? 'thread' : 'program'} has ended`)];
    const labels = (site.labels ?? []).map((label) => `${label}: `).join('');
    return [dom.span('label', labels), ...highlighter.highlight(site.statement ?? site.name)];
  }

  function configurationAt(step: number): (Node | string)[] {
    const symbols = Array.from(run.stackAt(step, MAX_SYMBOLS), (frame) => run.siteOf(frame)?.name);
    const [top = '', ...below] = run.depth[step] > MAX_SYMBOLS ? [...symbols, '…'] : symbols;
    const rest = dom.span('muted', below.map((symbol) => ` ${symbol}`).join(''));
    const label = run.ruleAfter(step)?.label;
    return [`${run.controlAt(step)} <${top}`, rest, '>', label ? dom.span('literal', ` ${label}`) : ''];
  }

  function tagsAt(step: number): HTMLElement[] {
    const tags: HTMLElement[] = [];
    const add = (kind: string, text: string) => tags.push(dom.span(`tag ${kind}`, text));
    const next = outline.nextRow(step);
    const level = run.depth[step] - lowest;

    if (data.sources.length === 0 && run.lineAt(step)) add('count', `line ${run.lineAt(step)}`);
    if (level > MAX_INDENT && run.depth[step] !== run.depth[step - 1])
      add('count', `depth ${dom.count(run.depth[step])}`);
    if (outline.isFolded(step)) add('count', `${dom.count(next - step)} steps`);
    if (data.folded[step + 1]) add('unrecorded', `${data.folded[step + 1]}, not recorded`);
    if (step === data.loopStart) add('loop', 'loop starts');
    if (step === run.last) {
      add(run.isLasso ? 'loop' : 'bad', run.isLasso ? `repeats from step ${dom.count(data.loopStart)}` : data.ending);
      return tags;
    }
    const addValues = (kind: string, all: string[]) =>
      all.length > 0 && add(kind, (all.length > MAX_CHANGES ? [...all.slice(0, MAX_CHANGES), '…'] : all).join(', '));
    if (outline.isCall(step)) addValues('arguments', values.argumentsOf(step));
    addValues('effect', values.changesAt(next, step));
    return tags;
  }

  function threadAt(step: number): HTMLElement[] {
    const isSwitch = step === 0 || run.threadAt(step) !== run.threadAt(step - 1);
    const tag = dom.span(`tag ${isSwitch ? 'switch' : 'count'}`, `t${run.threadAt(step)}`);
    tag.title = `thread ${run.threadAt(step)}`;
    return run.hasThreads ? [tag] : [];
  }

  function renderRow(index: number): HTMLElement {
    const step = outline.rows()[index];
    const indent = dom.span('indent');
    indent.style.setProperty('--levels', String(Math.max(0, Math.min(run.depth[step] - lowest, MAX_INDENT))));
    const twisty = dom.span('twisty');
    if (outline.isFoldable(step)) twisty.classList.add(outline.isFolded(step) ? 'closed' : 'open');
    const text = dom.span('text', ...(data.isProgram ? statementAt(step) : configurationAt(step)));
    text.style.setProperty('--length', String(text.textContent?.length));
    const tags = tagsAt(step);
    const row = dom.row(dom.span('number', String(step)), ...threadAt(step), indent, twisty, text, ...tags);
    row.title = [text, ...tags].map((part) => part.textContent).join('\n');
    row.ariaSelected = String(step === cursor.position().step);
    row.classList.toggle('in-loop', data.loopStart >= 0 && step >= data.loopStart);
    row.classList.toggle('loop-start', step === data.loopStart);
    return row;
  }

  function choose(index: number, target: Element): void {
    const step = outline.rows()[index];
    if (target.matches('.closed, .open')) cursor.toggleFold(step);
    else cursor.goTo(step);
  }

  dom.byId('steps').style.setProperty('--digits', String(String(run.last).length));
  const list = createList(dom.byId('steps'), renderRow, choose);
  cursor.onMove(({ step }) => list.show(outline.rows().length, outline.rows().indexOf(step)));
}
