import { renderNotes, renderPanes, startViewer, type Viewer } from '@moped/report';
import { element, fromMarkup } from '../dom.js';
import { questionCommand } from '../question/command.js';
import type { Answer } from '../worker/answers.js';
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
    this.run(line, 'answer', { ...workspace, request }, (answer) => this.render(answer, request.model.path));
  }

  private render({ heading = '', text, details = '', trace }: Answer, file: string): void {
    this.headline.replaceChildren(...fromMarkup(heading));
    this.show(
      ...fromMarkup(this.noteOnEntry()),
      ...(text ? [element('pre', trace ? 'beside-trace' : '', text)] : []),
      ...fromMarkup(details),
      ...(trace ? [element('div', 'viewer', ...fromMarkup(renderPanes({ withSource: false })))] : []),
    );
    if (trace) this.handleKey = startViewer(trace, (viewer) => this.follow(viewer, file));
  }

  private follow({ cursor, places }: Viewer, file: string): void {
    cursor.onMove((position) =>
      this.point(places.at(position, file).map(({ line, kind, note }) => ({ line, className: kind, status: note }))),
    );
    this.goToLine = (line) => {
      const step = places.nextVisit(file, line, cursor.position().step);
      if (step >= 0) cursor.goTo(step);
    };
  }

  private noteOnEntry(): string {
    if (this.entries.length === 0) return '';
    const [chosen, ...others] = this.entries.toReversed();
    const start = `there is no main, so ${chosen} is called with any arguments`;
    if (others.length === 0) return renderNotes([{ severity: 'note', message: start }]);
    const message = `${start}; ${others.join(', ')} ${others.length > 1 ? 'are' : 'is'} never called, and so not checked`;
    return renderNotes([
      { severity: 'warning', message, hint: `add the option --entry ${others[0]}, or write a main` },
    ]);
  }
}
