import {
  accessSync,
  closeSync,
  constants,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { inputError } from '../failure.js';
import { attempt, refusal, writeAll, writeBatched } from './descriptors.js';

export const isStandardOutput = (path: string) => ['-', '/dev/stdout', '/dev/fd/1'].includes(path);

/** A file that is replaced in one step: its readers see the old content or the whole of the new. */
export class OutputFile {
  /** With links followed, so that they survive. */
  readonly realPath: string;
  private readonly action: string;
  private readonly existing: Stats | undefined;

  /** Fails now if writing would fail after the run, or would destroy one of the inputs. */
  constructor(path: string, inputs: readonly Stats[] = []) {
    if (path === '') throw refusal('write a file', 'its name is empty');
    const action = `write ${path}`;
    const existing = attempt(action, () => statSync(path, { throwIfNoEntry: false }));
    if (existing?.isDirectory() || /[\\/]$/.test(path)) throw refusal(action, 'it is a directory');
    if (existing && inputs.some(({ dev, ino }) => dev === existing.dev && ino === existing.ino)) {
      throw refusal(action, 'it is an input of this run');
    }
    this.action = action;
    this.existing = existing;
    this.realPath = attempt(action, () => {
      if (!existing) return join(realpathSync(dirname(path)), basename(path));
      accessSync(path, constants.W_OK);
      return this.isDevice ? path : realpathSync(path);
    });
    if (!this.isDevice) this.withDraft(() => {});
  }

  /** One more output of a run that has `others`. */
  static beside(others: Iterable<OutputFile>, path: string, inputs: readonly Stats[]): OutputFile {
    const file = new OutputFile(path, inputs);
    const isTaken = [...others].some(({ realPath }) => realPath === file.realPath);
    if (isTaken && !file.isDevice) throw inputError(`two outputs go to ${path}`);
    return file;
  }

  /** If the pieces or `poll` throw, the file stays as it was. */
  write(pieces: Iterable<string>, poll?: () => void): void {
    const fill = (path: string) => {
      const descriptor = openSync(path, 'a');
      try {
        writeBatched(pieces, (text) => writeAll(descriptor, text), poll);
      } finally {
        closeSync(descriptor);
      }
    };
    if (this.isDevice) attempt(this.action, () => fill(this.realPath));
    else {
      this.withDraft((draft) => {
        fill(draft);
        renameSync(draft, this.realPath);
      });
    }
  }

  /** A pipe or a device cannot be replaced, only written to. */
  get isDevice(): boolean {
    return this.existing !== undefined && !this.existing.isFile();
  }

  private withDraft(use: (draft: string) => void): void {
    const draft = join(dirname(this.realPath), `.moped-${Math.random().toString(36).slice(2)}.tmp`);
    attempt(this.action, () => {
      closeSync(openSync(draft, 'wx', this.existing?.mode));
      try {
        use(draft);
      } finally {
        rmSync(draft, { force: true });
      }
    });
  }
}
