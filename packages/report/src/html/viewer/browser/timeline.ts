import type { Viewer } from './viewer.js';

/** The slider over a plot of the stack's depth, or of who runs when. */
export function createTimeline({ data, run, cursor, dom }: Viewer): void {
  const MAX_BARS = 500;

  function plotDepths(): string {
    const steps = run.last + 1;
    const bars = new Int32Array(Math.min(steps, MAX_BARS));
    run.depth.forEach((depth, step) => {
      const bar = Math.floor((step * bars.length) / steps);
      bars[bar] = Math.max(bars[bar], depth);
    });
    const ceiling = 1.15 * Math.max(2, ...bars);
    // A bar is centred on the slider's position for its step.
    const rightEdge = (bar: number) => (bar + 0.5) / Math.max(1, bars.length - 1);
    return `M0 1${Array.from(bars, (depth, bar) => `V${1 - depth / ceiling}H${rightEdge(bar)}`).join('')}V1Z`;
  }

  /** A lane for each thread, the first on top. */
  function plotTurns(): string {
    const lanes = run.threadCountAt(run.last);
    const edge = (step: number) => (step - 0.5) / Math.max(1, run.last);
    let path = '';
    for (let from = 0, to = 1; from <= run.last; to++) {
      if (to <= run.last && run.threadAt(to) === run.threadAt(from)) continue;
      path += `M${edge(from)} ${run.threadAt(from) / lanes}H${edge(to)}v${1 / lanes}H${edge(from)}Z`;
      from = to;
    }
    return path;
  }

  dom.byId('depths').setAttribute('d', run.hasThreads ? plotTurns() : plotDepths());
  dom.byId('depths').classList.toggle('turns', run.hasThreads);
  if (data.loopStart >= 0) {
    dom.byId('loop-band').setAttribute('x', String(data.loopStart / Math.max(1, run.last)));
    dom.byId('loop-band').setAttribute('width', '1');
  }

  const slider = dom.byId('slider') as HTMLInputElement;
  if (run.hasThreads) slider.title = 'Who runs when: a lane for each thread';
  slider.max = String(run.last);
  slider.addEventListener('input', () => cursor.goTo(slider.valueAsNumber));

  cursor.onMove(({ step }) => (slider.valueAsNumber = step));
}
