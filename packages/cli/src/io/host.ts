import { fstatSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { Caveat, Diagnostic } from '@moped/checker';
import { renderDiagnostic } from '@moped/report';
import { attempt, isClosedPipe, writeAll } from './descriptors.js';
import { tuneOptimiser } from './optimiser.js';

export interface Channel {
  /** Returns when the text is written. */
  write(text: string): void;
  isTerminal(): boolean;
}

/** What the command needs of its process. */
export interface Host {
  readonly stdout: Channel;
  readonly stderr: Channel;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** The built command. Without it, a check has no helpers. */
  readonly executable?: string;
  /** Called with the size of the one model that is about to be checked. */
  prepareFor?(modelBytes: number): void;
}

/** Writes to the descriptors directly: `process.stdout` is slow to start, and buffers without bound. */
export function processHost(): Host {
  const isTerminal = (descriptor: number) => () => fstatSync(descriptor).isCharacterDevice() && isatty(descriptor);
  const writeOutput = (text: string) => attempt('write to standard output', () => writeAll(1, text));
  const writeError = (text: string) => {
    try {
      writeAll(2, text);
    } catch {
      // There is nowhere left to complain.
    }
  };
  return {
    stdout: { write: writeOutput, isTerminal: isTerminal(1) },
    stderr: { write: writeError, isTerminal: isTerminal(2) },
    env: process.env,
    prepareFor: tuneOptimiser,
  };
}

export function takesEscapes(channel: Channel, { env }: Host): boolean {
  return env.TERM !== 'dumb' && channel.isTerminal();
}

export function takesColour(channel: Channel, host: Host): boolean {
  return !host.env.NO_COLOR && takesEscapes(channel, host);
}

export function showDiagnostics(diagnostics: readonly (Diagnostic | Caveat)[], host: Host): void {
  if (diagnostics.length === 0) return;
  const colour = takesColour(host.stderr, host);
  const texts = diagnostics.map((each) => renderDiagnostic(each, { colour }) + (each.location ? '\n' : ''));
  host.stderr.write(`${texts.join('').trimEnd()}\n`);
}

/** A reader that has gone away has seen all it wants, which is no error. */
export function unlessClosed(print: () => void): void {
  try {
    print();
  } catch (error) {
    if (!isClosedPipe(error)) throw error;
  }
}
