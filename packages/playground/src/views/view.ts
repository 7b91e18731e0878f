import type { Diagnostic, Progress } from '@moped/checker';
import { Answered, failureOf } from '@moped/cli/portable';
import { formatCount, renderDiagnostic, renderNotes } from '@moped/report';
import { byId, element, fromMarkup } from '../dom.js';
import { notesOnName } from '../languages.js';
import type { LineMark } from '../worker/findings.js';
import type { Failure, InputOf, JobName, OutputOf } from '../worker/protocol.js';
import { Runner } from '../worker/runner.js';
import { encode, startingIn, type Workspace } from '../workspace.js';

/** What a job gives, unless it has nothing to show. */
export type Shown<Name extends JobName> = Exclude<OutputOf<Name>, { apology: string }>;

/** The content of a tab: something worked out from the workspace, with the command line that gives it. */
export abstract class View {
  /** Called whenever it starts or stops working, and when its marks move. */
  onUpdate = () => {};
  onFailure = (_diagnostics: readonly Diagnostic[]) => {};
  command = '';
  /** Set by what is on show, if that has keys. */
  handleKey: ((event: KeyboardEvent) => void) | undefined;
  protected readonly headline = Object.assign(element('div', 'headline'), { role: 'status' });
  /** Set if the model is C without `main`, and the page has chosen where it starts. */
  protected chosenStart: Failure['start'];
  private readonly outdated = element(
    'p',
    'outdated notice',
    'The model or the question has changed since. Check again.',
  );
  private readonly progress = element('p', 'progress muted');
  private readonly output = element('div', 'output');
  private readonly runner = new Runner();
  /** What it was last worked out from. */
  private basis: { readonly workspace: Workspace; readonly key: string } | undefined;
  private marks: readonly LineMark[] = [];

  constructor(readonly id: string) {
    this.outdated.hidden = true;
    byId(id).append(this.outdated, this.headline, this.progress, this.output);
  }

  /** The verdict that is on show, unless it is outdated. */
  get verdict(): string {
    return (this.outdated.hidden && this.headline.querySelector('.badge')?.textContent) || '';
  }

  get isBusy(): boolean {
    return this.runner.isBusy;
  }

  isUpToDate(workspace: Workspace): boolean {
    return this.basis?.key === this.keyOf(workspace);
  }

  /** The lines that it points at. There are none in any other text than its own. */
  marksIn(model: string): readonly LineMark[] {
    return model === this.basis?.workspace.model ? this.marks : [];
  }

  /** What is shown must never pass for the answer to another model or question. */
  noteChange(workspace: Workspace): void {
    this.outdated.hidden = !this.basis?.workspace.model.trim() || this.isUpToDate(workspace);
  }

  refresh(workspace: Workspace): void {
    this.runner.stop();
    this.basis = { workspace, key: this.keyOf(workspace) };
    this.outdated.hidden = true;
    this.command = '';
    this.chosenStart = undefined;
    this.marks = [];
    this.handleKey = undefined;
    this.headline.replaceChildren();
    if (workspace.model.trim() === '') this.advise('Write a model and press Check, or choose an example.');
    else this.tryToStart(workspace);
  }

  stop(): void {
    if (!this.isBusy) return;
    this.runner.stop();
    this.headline.textContent = 'Stopped, without an answer.';
    this.show();
  }

  /** May throw what the command's parser throws. */
  protected abstract start(workspace: Workspace): void;

  /** All that the content depends on. */
  protected keyOf(workspace: Workspace): string {
    return encode(workspace);
  }

  /** `render` is to call `show`. */
  protected run<Name extends JobName>(
    line: string,
    name: Name,
    input: InputOf<Name>,
    render: (output: Shown<Name>) => void,
  ): void {
    this.command = line;
    this.runner.run(name, input, {
      done: (output) => ('apology' in output ? this.advise(output.apology) : render(output as Shown<Name>)),
      failed: (failure) => this.fail(failure),
      progress: (progress) => this.progress.replaceChildren(describe(progress)),
    });
    this.show();
  }

  protected show(...content: Node[]): void {
    this.progress.textContent = 'Working…';
    this.progress.hidden = !this.isBusy;
    byId(this.id).ariaBusy = String(this.isBusy);
    this.output.replaceChildren(...content);
    this.onUpdate();
  }

  protected advise(text: string): void {
    this.show(element('p', 'muted', text));
  }

  protected point(marks: readonly LineMark[]): void {
    this.marks = marks;
    this.onUpdate();
  }

  private tryToStart(workspace: Workspace): void {
    try {
      this.start(workspace);
    } catch (error) {
      if (error instanceof Answered) this.show(element('pre', '', error.text));
      else this.fail(failureOf(error));
    }
  }

  private fail({ diagnostics, start }: Failure): void {
    const { workspace } = this.basis as { workspace: Workspace };
    if (start) {
      this.chosenStart = start;
      this.tryToStart(startingIn(workspace, start.entry));
      return;
    }
    const text = [...notesOnName(diagnostics, workspace), ...diagnostics].map((each) => renderDiagnostic(each));
    this.show(Object.assign(element('pre', 'failure', text.join('\n')), { role: 'alert' }));
    this.onFailure(diagnostics);
  }
}

/** The warnings that the command gives beside a drawing. */
export function warningsAmong(notes: readonly Diagnostic[]): Node[] {
  return fromMarkup(renderNotes(notes.filter(({ severity }) => severity === 'warning')));
}

const PATIENCE_SECONDS = 5;

function describe({ phase, seconds, transitions, bddNodes }: Progress): string {
  const extent = `${formatCount(transitions)} transitions, ${formatCount(bddNodes)} BDD nodes`;
  const advice =
    seconds > PATIENCE_SECONDS ? '. Narrower integers, smaller arrays or fewer threads make a check faster.' : '';
  return `Working for ${seconds.toFixed(1)} s, ${phase}: ${extent}${advice}`;
}
