import type { CheckRequest } from '@moped/cli/arguments';
import { byId, element } from '../dom.js';
import { commandOf } from '../question/command.js';
import { kindOf } from '../question/kinds.js';
import type { Workspace } from '../workspace.js';
import { Stepper } from './stepper.js';
import { View } from './view.js';

/** post* and pre*, step by step. */
export class SaturationView extends View {
  private readonly direction = byId<HTMLSelectElement>('direction');
  private readonly goal = byId<HTMLInputElement>('goal');

  /** `markRule` is told the line of each step's rule. */
  constructor(
    current: () => Workspace,
    private readonly markRule: (line: number | undefined) => void,
  ) {
    super('saturation');
    this.direction.onchange = () => this.refresh(current());
    byId('saturation-form').onsubmit = (event) => {
      event.preventDefault();
      this.refresh(current());
    };
  }

  /** The target of pre* belongs to one model. */
  forgetGoal(): void {
    this.goal.value = '';
  }

  protected start(workspace: Workspace): void {
    const method = this.direction.value;
    const isBackward = method === 'pre';
    const asked = kindOf(workspace.kind).operand === 'target' ? workspace.query : undefined;
    this.markRule(undefined);
    this.goal.hidden = !isBackward;
    this.goal.placeholder = asked || 'a target, then Enter';
    const target = isBackward ? this.goal.value.trim() || asked : 'false';
    const isAboutAssertions = target === undefined && kindOf(workspace.kind).flags.includes('--assertions');
    const flags = [isAboutAssertions ? '--assertions' : '-r'];
    if (target === undefined && !isAboutAssertions) {
      this.show(element('p', 'muted', 'Name the target that pre* starts from.'));
      return;
    }
    const { line, request } = commandOf(workspace, [...flags, '--print-automaton', '--method', method], target);
    if (request.options.method !== method) {
      this.show(element('p', 'muted', 'The options choose the other direction.'));
      return;
    }
    this.run(line, 'saturation', { ...workspace, request: request as CheckRequest }, ({ drawing, steps }) => {
      if (steps.length === 0) return [element('p', 'muted', 'The automaton has no transitions.')];
      return new Stepper(drawing, steps, isBackward, (rule) => this.isOutdated || this.markRule(rule)).elements;
    });
  }
}
