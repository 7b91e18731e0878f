import type { Diagnostic, Progress } from '@moped/checker';
import { Answered, failureOf } from '@moped/cli/arguments';
import { formatCount, renderDiagnostic } from '@moped/report';
import { byId, element } from '../dom.js';
import type { InputOf, JobName, OutputOf } from '../worker/protocol.js';
import { Runner } from '../worker/runner.js';
import { encode, type Workspace } from '../workspace.js';

/** The content of a tab: something worked out from the workspace, with the command line that gives it. */
export abstract class View {
  /** Called whenever it starts or stops working. */
  onActivity = () => {};
  protected readonly headline = Object.assign(element('div', 'headline'), { role: 'status' });
  private readonly outdated = element('p', 'outdated', 'The model or the question has changed since. Check again.');
  private readonly progress = element('p', 'progress muted');
  private readonly command = element('code', 'command');
  private readonly output = element('div', 'output');
  private readonly runner = new Runner();
  /** What it was last worked out from. */
  private basis: string | undefined;

  constructor(readonly id: string) {
    this.outdated.hidden = true;
    byId(id).append(this.outdated, this.headline, this.progress, this.command, this.output);
  }

  get isBusy(): boolean {
    return this.runner.isBusy;
  }

  get isOutdated(): boolean {
    return !this.outdated.hidden;
  }

  isUpToDate(workspace: Workspace): boolean {
    return this.basis === encode(workspace);
  }

  /** What is shown must never pass for the answer to another model or question. */
  noteChange(workspace: Workspace): void {
    this.outdated.hidden = this.basis === undefined || this.isUpToDate(workspace);
  }

  refresh(workspace: Workspace): void {
    this.runner.stop();
    this.basis = encode(workspace);
    this.outdated.hidden = true;
    this.command.textContent = '';
    this.headline.replaceChildren();
    this.show();
    if (workspace.model.trim() === '') this.show(element('p', 'muted', 'Write a model, or choose an example.'));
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

  protected run<Name extends JobName>(
    line: string,
    name: Name,
    input: InputOf<Name>,
    render: (output: OutputOf<Name>) => Node[],
  ): void {
    this.command.textContent = line;
    this.runner.run(name, input, {
      done: (output) => this.show(...render(output)),
      failed: (diagnostics) => this.fail(diagnostics),
      progress: (progress) => this.progress.replaceChildren(describe(progress)),
    });
    this.show();
  }

  protected show(...content: Node[]): void {
    this.progress.textContent = 'Working…';
    this.progress.hidden = !this.isBusy;
    byId(this.id).ariaBusy = String(this.isBusy);
    this.output.replaceChildren(...content);
    this.onActivity();
  }

  private tryToStart(workspace: Workspace): void {
    try {
      this.start(workspace);
    } catch (error) {
      if (error instanceof Answered) this.show(element('pre', '', error.text));
      else this.fail(failureOf(error).diagnostics);
    }
  }

  private fail(diagnostics: readonly Diagnostic[]): void {
    const text = diagnostics.map((each) => renderDiagnostic(each)).join('\n');
    this.show(Object.assign(element('pre', 'failure', text), { role: 'alert' }));
  }
}

function describe({ phase, seconds, transitions, bddNodes }: Progress): string {
  const extent = `${formatCount(transitions)} transitions, ${formatCount(bddNodes)} BDD nodes`;
  return `Working for ${seconds.toFixed(1)} s, ${phase}: ${extent}`;
}
