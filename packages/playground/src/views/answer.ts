import type { Request } from '@moped/cli/portable';
import { renderNotes, renderPanes, startViewer, type Viewer } from '@moped/report';
import { element, fromMarkup } from '../dom.js';
import { questionCommand } from '../question/command.js';
import type { Answer } from '../worker/answers.js';
import type { LineMark } from '../worker/findings.js';
import type { Workspace } from '../workspace.js';
import { View } from './view.js';

/** The verdict, and the trace in the viewer's panes. The editor is their source pane. */
export class AnswerView extends View {
  private goToLine: ((line: number) => void) | undefined;

  constructor() {
    super('answer');
  }

  /** Goes to the trace's next step on that line, if it has any. */
  visit(line: number): void {
    this.goToLine?.(line);
  }

  override refresh(workspace: Workspace): void {
    this.goToLine = undefined;
    super.refresh(workspace);
  }

  protected start(workspace: Workspace): void {
    const { line, request } = questionCommand(workspace);
    this.run(line, 'answer', { ...workspace, request }, (answer) => this.render(answer, request));
  }

  private render({ heading = '', text, details = '', trace }: Answer, { model, options }: Request): void {
    // With --from, the start is no function's.
    const start = options.from === undefined ? this.chosenStart : undefined;
    const inputs = element(
      'p',
      'inputs',
      start ? `There is no main, so ${start.entry} is called with any arguments.` : '',
    );
    this.headline.replaceChildren(...fromMarkup(heading));
    if (start?.unreached.length) this.warnOfUnchecked(start.unreached);
    this.show(
      inputs,
      ...(text ? [element('pre', trace ? 'beside-trace' : '', text)] : []),
      ...fromMarkup(details),
      ...(trace ? [element('div', 'viewer', ...fromMarkup(renderPanes({ withSource: false })))] : []),
    );
    if (!trace) return;
    this.handleKey = startViewer(trace, (viewer) => {
      const values = start ? viewer.values.argumentsOf(-1).join(', ') : '';
      if (values) inputs.append(' In this run, ', element('b', '', values), '.');
      this.follow(viewer, model.path);
    });
  }

  private follow({ data, run, cursor, places }: Viewer, file: string): void {
    cursor.onMove((position) => {
      const hasEnded = position.step === run.last && !run.isLasso && data.stillThreads.length === 0;
      const marks = places.at(position, file).map(({ line, kind, note }): LineMark => {
        const isEnd = hasEnded && kind === 'current';
        return { line, className: isEnd ? 'current ending' : kind, status: isEnd ? data.ending : note };
      });
      this.point(marks);
    });
    this.goToLine = (line) => {
      const step = places.nextVisit(file, line, cursor.position().step);
      if (step >= 0) cursor.goTo(step);
    };
  }

  /** The user has not chosen the start, so this is as much of a caveat as those of the checker. */
  private warnOfUnchecked(names: readonly string[]): void {
    const message = `${names.join(', ')} ${names.length > 1 ? 'are' : 'is'} never called, and so not checked`;
    const hint = `add the option --entry ${names[0]}, or write a main`;
    this.headline.querySelector('.badge')?.classList.replace('good', 'notice');
    this.headline.firstElementChild?.append(...fromMarkup(renderNotes([{ severity: 'warning', message, hint }])));
  }
}
