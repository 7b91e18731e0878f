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
import { inputError } from '@moped/system';
import { attempt, batchesOf, refusal, writeAll } from './descriptors.js';
import { unlessClosed } from './host.js';
import { Interruption, takeSignals } from './interruption.js';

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
    this.action = action;
    this.existing = existing;
    this.refuseIfAmong(inputs);
    this.realPath = attempt(action, () => {
      if (!existing) return join(realpathSync(dirname(path)), basename(path));
      accessSync(path, constants.W_OK);
      return this.isDevice ? path : realpathSync(path);
    });
    if (!this.isDevice) this.remove(this.newDraft());
  }

  /** One more output of a run that has `others`. */
  static beside(others: Iterable<OutputFile>, path: string, inputs: readonly Stats[]): OutputFile {
    const file = new OutputFile(path, inputs);
    const isTaken = [...others].some(({ realPath }) => realPath === file.realPath);
    if (isTaken && !file.isDevice) throw inputError(`two outputs go to ${path}`);
    return file;
  }

  refuseIfAmong(inputs: readonly Stats[]): void {
    const { existing } = this;
    if (existing && inputs.some(({ dev, ino }) => dev === existing.dev && ino === existing.ino))
      throw refusal(this.action, 'it is an input of this run');
  }

  /** If the pieces throw, the file stays as it was. The caller must hold back the signals that end the process. */
  write(pieces: Iterable<string>): void {
    for (const _ of this.writing(batchesOf(pieces)));
  }

  /** If the pieces or `poll` throw, or a signal ends the process, the file stays as it was and no draft is left. */
  async writeUnlessInterrupted(pieces: Iterable<string>, poll?: () => void): Promise<void> {
    const batches = batchesOf(pieces, poll);
    // A device has no draft, and its reader may keep it waiting for ever.
    if (this.isDevice) return unlessClosed(() => this.write(batches));
    // The first batch can take long, and until there is a draft a signal may end the process at once.
    const first = batches.next().value ?? '';
    const interruption = new Interruption();
    await interruption.during(async (signal) => {
      for (const _ of this.writing([first], batches)) {
        await takeSignals();
        if (signal.aborted) return;
      }
      await takeSignals();
    });
    if (interruption.cause) process.kill(process.pid, interruption.cause);
  }

  /** A pipe or a device cannot be replaced, only written to. */
  get isDevice(): boolean {
    return this.existing !== undefined && !this.existing.isFile();
  }

  /** Pauses after each batch. If it is abandoned there, it removes its draft. */
  private *writing(...parts: Iterable<string>[]): Generator<void> {
    const { action, realPath } = this;
    const draft = this.isDevice ? undefined : this.newDraft();
    try {
      const descriptor = attempt(action, () => openSync(draft ?? realPath, 'a'));
      try {
        for (const batches of parts)
          for (const batch of batches) yield attempt(action, () => writeAll(descriptor, batch));
      } finally {
        attempt(action, () => closeSync(descriptor));
      }
      if (draft) attempt(action, () => renameSync(draft, realPath));
    } finally {
      if (draft) this.remove(draft);
    }
  }

  private newDraft(): string {
    const draft = join(dirname(this.realPath), `.moped-${Math.random().toString(36).slice(2)}.tmp`);
    attempt(this.action, () => closeSync(openSync(draft, 'wx', this.existing?.mode)));
    return draft;
  }

  private remove(draft: string): void {
    attempt(this.action, () => rmSync(draft, { force: true }));
  }
}
