import type { ViewerData } from '../data.js';
import type { Position } from './cursor.js';
import type { Run } from './run.js';

/** A line to be marked in the source. */
export interface MarkedLine {
  readonly line: number;
  /** The selected thread's next line, the call at which the selected frame waits, or another thread's next line. */
  readonly kind: 'current' | 'suspended' | 'other';
  /** With threads, those that stand there. */
  readonly note?: string;
}

export type Places = ReturnType<typeof createPlaces>;

/** Where a run stands in the source, for whatever shows that: the page's source pane or the playground's editor. */
export function createPlaces(data: ViewerData, run: Run) {
  const fileOf = (frame: number) => run.siteOf(frame)?.file ?? data.sources[0]?.name;
  const lineAt = run.top.map((_, step) => run.lineAt(step) ?? 0);
  const lineIn = (file: string, step: number) => (fileOf(run.top[step]) === file ? lineAt[step] : 0);

  /** The line of the highest frame from this depth down that lies in the file. */
  function nearest(file: string, step: number, thread: number, depth: number) {
    const selected = run.frameAt(step, depth, thread);
    let frame = selected;
    while (frame >= 0 && fileOf(frame) !== file) frame = run.below[frame];
    return { line: run.siteOf(frame)?.line, isTop: frame === selected && depth === run.depthOf(step, thread) };
  }

  /** The first is that of the selected frame. */
  function at({ step, thread, depth }: Position, file: string): MarkedLine[] {
    if (!data.isProgram) return lineAt[step] ? [{ line: lineAt[step], kind: 'current' }] : [];
    const places = new Map<number, { kind: MarkedLine['kind']; threads: number[] }>();
    const selected = nearest(file, step, thread, depth);
    if (selected.line && !selected.isTop) places.set(selected.line, { kind: 'suspended', threads: [] });
    const everyThread = Array.from({ length: run.threadCountAt(step) }, (_, each) => each);
    for (const each of new Set([thread, ...everyThread])) {
      const { line } = nearest(file, step, each, run.depthOf(step, each));
      if (!line) continue;
      const { kind = each === thread ? 'current' : 'other', threads = [] } = places.get(line) ?? {};
      places.set(line, { kind, threads: [...threads, each].sort((a, b) => a - b) });
    }
    return Array.from(places, ([line, { kind, threads }]) => {
      const note = `${threads.length > 1 ? 'threads' : 'thread'} ${threads.join(', ')}`;
      return { line, kind, ...(run.hasThreads && threads.length > 0 && { note }) };
    });
  }

  return {
    at,
    /** The file of the selected frame. */
    fileAt: ({ step, thread, depth }: Position) => fileOf(run.frameAt(step, depth, thread)),
    visitedLines: (file: string) => new Set(lineAt.map((_, step) => lineIn(file, step)).filter(Boolean)),
    /** The first later step on a line, or else the first of all; -1 if there is none. */
    nextVisit(file: string, line: number, after: number): number {
      const visitAfter = (first: number) => lineAt.findIndex((_, step) => step > first && lineIn(file, step) === line);
      const next = visitAfter(after);
      return next >= 0 ? next : visitAfter(-1);
    },
  };
}
