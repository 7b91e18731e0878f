import type { Diagnostic } from '@moped/checker';
import { byId } from '../dom.js';
import { commandOf } from '../question/command.js';
import { Runner } from '../worker/runner.js';
import type { Task } from '../worker/task.js';
import type { Workspace } from '../workspace.js';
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
    const { name, model, options } = workspace;
    const basis = JSON.stringify([name, model, options]);
    if (basis === this.basis) return;
    this.basis = basis;
    this.runner.stop();
    this.summary.textContent = '';
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.read(workspace), PAUSE_MS);
  }

  private read(workspace: Workspace): void {
    this.editor.markFindings([]);
    if (workspace.model.trim() === '') {
      this.report([]);
      return;
    }
    const task = taskOf(workspace);
    this.runner.run('reading', task, {
      failed: (diagnostics) => this.report(diagnostics),
      done: ({ language, isProgram, targets, notes }) => {
        this.editor.colourAs(language);
        this.onTargets(targets);
        this.report(notes);
        if (isProgram) this.survey(task);
      },
    });
  }

  private survey(task: Task): void {
    this.runner.run('findings', task, {
      done: (marks) => this.editor.markFindings(marks),
      failed: (diagnostics) => {
        this.summary.textContent = `Assertions and dead code are not marked: ${firstError(diagnostics)?.message}`;
      },
    });
  }

  private report(diagnostics: readonly Diagnostic[]): void {
    // Our headers for C have names such as `<stdio.h>`, and are not in the editor.
    this.editor.underline(diagnostics.filter(({ location }) => !/^<.+>$/.test(location?.file ?? '')));
    const error = firstError(diagnostics);
    const place = error?.location ? `Line ${error.location.line}: ` : '';
    this.summary.textContent = error ? `${place}${error.message}` : '';
    this.summary.className = error ? 'mistake' : 'muted';
  }
}

const firstError = (diagnostics: readonly Diagnostic[]) => diagnostics.find(({ severity }) => severity === 'error');

/** Options such as -D change what the text means. Faulty ones are the answer's to report. */
function taskOf(workspace: Workspace): Task {
  try {
    return { ...workspace, request: commandOf(workspace, ['--assertions']).request };
  } catch {
    return { ...workspace, request: commandOf({ ...workspace, options: '' }, ['--assertions']).request };
  }
}
