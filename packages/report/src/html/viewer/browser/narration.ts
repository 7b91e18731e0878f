import type { Viewer } from './viewer.js';

/** Says in words where the run stands and what the next step does, with all the values that a row may have cut. */
export function createNarration({ data, run, values, outline, cursor, dom }: Viewer): void {
  const MAX_VALUES = 100;

  function listed(opening: string, all: readonly string[]): string[] {
    const more = all.length > MAX_VALUES ? `, and ${dom.count(all.length - MAX_VALUES)} more` : '';
    return all.length > 0 ? [`${opening} ${all.slice(0, MAX_VALUES).join(', ')}${more}`] : [];
  }

  function placeAt(step: number): string | undefined {
    const [site, line] = [run.siteOf(run.top[step]), run.lineAt(step)];
    if (!data.isProgram) return line ? `the rule on line ${line}` : undefined;
    if (!site) return undefined;
    const file = site.file && site.file !== data.sources[0]?.name ? ` in ${site.file}` : '';
    return `line ${line} of ${site.procedure}${file}`;
  }

  function effectsOf(step: number): string[] {
    const next = outline.nextRow(step);
    return [
      ...listed('enters with', outline.isCall(step) ? values.argumentsOf(step) : []),
      ...listed(next > step + 1 ? 'by its return sets' : 'sets', values.changesAt(next, step)),
    ];
  }

  function sentenceAt(step: number): string {
    const place = placeAt(step);
    if (step === run.last && run.isLasso) {
      const [first, last] = [data.loopStart, step - 1].map(dom.count);
      return `The run loops: ${first === last ? `step ${first} repeats` : `steps ${first} to ${last} repeat`} for ever`;
    }
    if (step === run.last)
      return `At the end${place && data.stillThreads.length === 0 ? `, ${place}` : ''}: ${data.ending}`;
    if (!run.ruleAfter(step)) return 'The run has ended, and stays so for ever';
    const mover = run.hasThreads ? `thread ${run.threadAt(step)} runs ` : '';
    const effects = effectsOf(step).join(', and ');
    return `Next${run.isLasso && step >= data.loopStart ? ', in the loop' : ''}: ${mover}${place ?? 'a rule'}${effects && `, which ${effects}`}`;
  }

  cursor.onMove(({ step, thread }) => {
    const [start] = listed(' It starts with', step === 0 && data.isProgram ? values.argumentsOf(-1) : []);
    const reason = run.standstillAt(step, thread)?.reason;
    const position = dom.element('b', '', `Step ${dom.count(step)} of ${dom.count(run.last)}.`);
    dom
      .byId('narration')
      .replaceChildren(
        position,
        start ? `${start}.` : '',
        ` ${sentenceAt(step)}.`,
        reason ? ` Thread ${thread} ${reason.replace(/;?$/, '.')}` : '',
      );
  });
}
