import { element } from '../dom.js';
import { questionCommand } from '../question/command.js';
import type { Answer } from '../worker/answers.js';
import type { Workspace } from '../workspace.js';
import { View } from './view.js';

/** The verdict stands above the frame, and the frame is no window of its own. */
const EMBEDDED = '<style>.verdict { display: none; } .summary { margin: 1rem auto; }</style>';

export class AnswerView extends View {
  constructor() {
    super('answer');
  }

  protected start(workspace: Workspace): void {
    const { line, request } = questionCommand(workspace);
    this.run(line, 'answer', { ...workspace, request }, (answer) => this.render(answer));
  }

  private render({ verdict, text }: Answer): Node[] {
    const printed = text === '' ? [] : [element('pre', '', text)];
    if (!verdict) return printed;
    this.headline.innerHTML = verdict.heading;
    const viewer = Object.assign(document.createElement('iframe'), { title: 'Trace viewer' });
    viewer.sandbox.add('allow-scripts');
    viewer.srcdoc = verdict.page.replace('</head>', `${EMBEDDED}</head>`);
    return [...printed, viewer];
  }
}
