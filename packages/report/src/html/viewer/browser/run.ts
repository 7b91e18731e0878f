import type { Rule, Site, ViewerData } from '../data.js';

export type Run = ReturnType<typeof createRun>;

/** Random access to the steps and their stacks. Steps and frames are numbers, and -1 is none. */
export function createRun(data: ViewerData) {
  function sums(differences: readonly number[]): Int32Array {
    let sum = 0;
    return new Int32Array(differences).map((difference) => (sum += difference));
  }

  const { frames, steps } = data;
  const [site, locals, below] = [frames.site, frames.locals, frames.below].map(sums);
  const [control, globals, top, rule] = [steps.control, steps.globals, steps.top, steps.rule].map(sums);
  const frameDepth = new Int32Array(below.length);
  for (let frame = 0; frame < below.length; frame++) frameDepth[frame] = (frameDepth[below[frame]] ?? 0) + 1;
  const depth = top.map((frame) => frameDepth[frame] ?? 0);

  const siteOf = (frame: number): Site | undefined => data.sites[site[frame]];
  const last = top.length - 1;
  const isLasso = data.loopStart >= 0 && !data.cut;
  const ruleAfter = (step: number): Rule | undefined =>
    data.rules[rule[(step === last && isLasso ? data.loopStart : step) + 1]];

  /** The one that moves next. */
  const threadAt = (step: number) => data.threads?.[step]?.[0] ?? 0;
  const topOf = (step: number, thread: number) => (data.threads ? (data.threads[step]?.[1 + thread] ?? -1) : top[step]);

  return {
    last,
    /** Does the last step lead back into the loop? */
    isLasso,
    hasThreads: data.threads !== undefined,
    /** By step. */
    top,
    depth,
    globals,
    /** By frame. */
    locals,
    below,
    siteOf,
    ruleAfter,
    threadAt,
    threadCountAt: (step: number) => (data.threads ? data.threads[step].length - 1 : 1),
    depthOf: (step: number, thread: number) => frameDepth[topOf(step, thread)] ?? 0,
    /** Set if the thread never moves again, and the checker has said why. */
    standstillAt: (step: number, thread: number) =>
      step >= (isLasso ? data.loopStart : last) ? data.stillThreads.find((each) => each.thread === thread) : undefined,
    controlAt: (step: number) => data.words[control[step]],
    /** The line of the statement or rule that is about to run. */
    lineAt: (step: number) => (data.isProgram ? siteOf(top[step]) : ruleAfter(step))?.line,
    /** The frame that has this depth at this step. */
    frameAt(step: number, wanted: number, thread = threadAt(step)): number {
      let frame = topOf(step, thread);
      while (frameDepth[frame] > wanted) frame = below[frame];
      return frameDepth[frame] === wanted ? frame : -1;
    },
    /** Top first. */
    stackAt(step: number, limit = Number.POSITIVE_INFINITY, thread = threadAt(step)): Int32Array {
      const stack = new Int32Array(Math.min(limit, frameDepth[topOf(step, thread)] ?? 0));
      for (let index = 0, frame = topOf(step, thread); index < stack.length; frame = below[frame])
        stack[index++] = frame;
      return stack;
    },
  };
}
