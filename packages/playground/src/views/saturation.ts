import type { CheckRequest } from '@moped/cli/portable';
import { byId, element } from '../dom.js';
import { hasOwnTarget } from '../languages.js';
import { drawingCommand } from '../question/command.js';
import { kindOf } from '../question/kinds.js';

import type { Workspace } from '../workspace.js';
import { Stepper } from './stepper.js';
import { type Shown, View, warningsAmong } from './view.js';

/** post* and pre*, step by step. */
export class SaturationView extends View {
  private readonly direction = byId<HTMLSelectElement>('direction');
  private readonly goal = byId<HTMLInputElement>('goal');

  constructor(current: () => Workspace) {
    super('saturation');
    this.direction.onchange = () => this.refresh(current());
    this.goal.oninput = () => this.noteChange(current());
    byId('saturation-form').onsubmit = (event) => {
      event.preventDefault();
      this.refresh(current());
    };
  }

  /** The target of pre* belongs to one model. */
  forgetGoal(): void {
    this.goal.value = '';
  }

  protected override keyOf(workspace: Workspace): string {
    return `${super.keyOf(workspace)} ${this.goal.value}`;
  }

  protected start(workspace: Workspace): void {
    const method = this.direction.value;
    const isBackward = method === 'pre';
    const { operand, flags } = kindOf(workspace.kind);
    const asked = operand === 'target' ? workspace.query.trim() : '';
    const isAboutAssertions = flags.includes('--assertions');
    this.goal.hidden = !isBackward;
    this.goal.placeholder = asked || (isAboutAssertions ? 'a failing assertion' : 'a target, then Enter');
    const target = isBackward ? this.goal.value.trim() || asked : 'false';
    if (target === '' && !isAboutAssertions && !hasOwnTarget(workspace)) {
      this.advise('Name the target that pre* starts from.');
      return;
    }
    const question = target === '' && isAboutAssertions ? '--assertions' : '-r';
    const { line, request } = drawingCommand(workspace, [question, '--print-automaton', '--method', method], target);
    const task = { ...workspace, request: request as CheckRequest };
    if (request.options.method === method)
      this.run(line, 'saturation', task, (output) => this.render(output, isBackward));
    else this.advise('The options choose the other direction.');
  }

  private render({ graph, stages, steps, notes }: Shown<'saturation'>, isBackward: boolean): void {
    if (steps[0]?.cause !== 'given') {
      const reason = isBackward
        ? 'The target has no configuration with a symbol on its stack'
        : 'The model has no start';
      this.show(...warningsAmong(notes), element('p', 'muted', `${reason}, so there is nothing to watch.`));
      return;
    }
    const markRule = (line: number | undefined) => this.point(line ? [{ line, className: 'fired' }] : []);
    const stepper = new Stepper(graph, stages, steps, isBackward, markRule);
    this.handleKey = (event) => stepper.handleKey(event);
    this.show(...warningsAmong(notes), ...stepper.elements);
  }
}
