import type { Diagnostic } from '@moped/checker';
import { Answered, failureOf } from '@moped/cli/portable';
import { byId } from '../dom.js';
import { notesOnName } from '../languages.js';
import { readingRequest } from '../question/command.js';
import { mistakesInComments } from '../question/comments.js';
import type { Findings, LineMark, Survey } from '../worker/findings.js';
import { Runner } from '../worker/runner.js';
import type { Task } from '../worker/task.js';
import { startingIn, type Workspace } from '../workspace.js';
import type { Editor } from './editor.js';

const PAUSE_MS = 250;

/** Reads the model whenever typing pauses, and marks in the editor what it finds. */
export class Proofreader {
  private readonly runner = new Runner();
  private readonly summary = byId('findings');
  private timer: ReturnType<typeof setTimeout> | undefined;
  private basis: string | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly onTargets: (targets: readonly string[]) => void,
  ) {}

  /** The editor has a new document, without marks. */
  forget(): void {
    this.basis = undefined;
    this.onTargets([]);
  }

  noteChange(workspace: Workspace): void {
    const { name, model, options, kind } = workspace;
    // The kind of question decides which options are mistakes.
    const basis = JSON.stringify([name, model, options, options && kind]);
    if (basis === this.basis) return;
    this.basis = basis;
    this.runner.stop();
    this.editor.markFindings([]);
    this.tell('', true);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.read(workspace), PAUSE_MS);
  }

  private read(workspace: Workspace): void {
    this.editor.underline([]);
    const task = workspace.model.trim() === '' ? undefined : this.taskOf(workspace);
    if (!task) {
      byId('editor').ariaBusy = 'false';
      return;
    }
    this.runner.run('reading', task, {
      failed: ({ diagnostics, start }) => {
        if (start) this.read(startingIn(workspace, start.entry));
        else this.report(diagnostics, task, notesOnName(diagnostics, workspace));
      },
      done: ({ isProgram, usesVolatile, targets, notes }) => {
        const { isRenumbered } = this.editor;
        this.onTargets(targets);
        if (isProgram && !isRenumbered) this.survey({ ...task, usesVolatile });
        this.report([...notes, ...mistakesInComments(workspace)], task);
        if (isRenumbered) this.tell('No line is marked, since #line gives the lines other numbers.');
      },
    });
  }

  /** Options such as -D change what the text means, so nothing is marked while they have a mistake. */
  private taskOf(workspace: Workspace): Task | undefined {
    try {
      return { ...workspace, request: readingRequest(workspace) };
    } catch (error) {
      if (!(error instanceof Answered))
        this.tell(`Nothing is marked, since the options have a mistake: ${failureOf(error).diagnostics[0].message}`);
      return undefined;
    }
  }

  /** One search after the other, so that a slow one does not cost the marks of the first. */
  private survey(task: Survey, [job, ...later] = SURVEYS, marks: readonly LineMark[] = []): void {
    const goOn = ({ marks: found, shortfall }: Findings) => {
      this.editor.markFindings([...marks, ...found]);
      if (shortfall && this.summary.textContent === '')
        this.tell(`Some lines are not marked, since ${shortfall}.`, true);
      if (later.length > 0) this.survey(task, later, [...marks, ...found]);
      else byId('editor').ariaBusy = 'false';
    };
    this.runner.run(job, task, {
      done: goOn,
      failed: ({ diagnostics }) => goOn({ marks: [], shortfall: firstError(diagnostics)?.message }),
    });
  }

  /** Underlines them all, and spells out the first error with the `remarks` on it. */
  private report(diagnostics: readonly Diagnostic[], { request }: Task, remarks: readonly Diagnostic[] = []): void {
    // Our headers for C are not in the editor.
    const isOwn = ({ location }: Diagnostic) => !location || location.file === request.model.path;
    this.editor.underline(diagnostics.filter((each) => isOwn(each) && (each.location || each.severity === 'error')));
    const error = firstError(diagnostics);
    const place = error?.location && isOwn(error) ? `Line ${error.location.line}: ` : '';
    const sentences = (error ? [error, ...remarks] : []).map(({ message, hint }) =>
      hint ? `${message} (${hint})` : message,
    );
    this.tell(place + sentences.join('; '), this.runner.isBusy);
    if (error) this.summary.className = 'mistake';
  }

  private tell(text: string, isBusy = false): void {
    Object.assign(this.summary, { textContent: text, className: 'muted' });
    byId('editor').ariaBusy = String(isBusy);
  }
}

const SURVEYS: readonly ('assertions' | 'deadCode')[] = ['assertions', 'deadCode'];

const firstError = (diagnostics: readonly Diagnostic[]) => diagnostics.find(({ severity }) => severity === 'error');
