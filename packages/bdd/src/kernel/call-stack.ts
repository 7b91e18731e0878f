import type { Kernel } from './kernel.js';

/**
 * A recursion over levels, which may nest `room` more steps. With no room left it returns `defer` of its own call.
 * When a call that it makes has a negative result, it returns `suspend` of its own. Both take the operands in their
 * normal form, as the cache does. Until it has that form, an operation may pass a result on, negated or not.
 */
export type Operation<Third> = (kernel: Kernel, room: number, f: number, g: number, third: Third) => number;

const UNFINISHED = -1;

interface Call {
  readonly operation: Operation<never>;
  readonly f: number;
  readonly g: number;
  readonly third: unknown;
  result: number;
  /** The calls that were finished for this one, as a list that is linked by `earlierAnswer`. */
  lastAnswer: Call | undefined;
  earlierAnswer: Call | undefined;
}

/**
 * Lets operations go deeper than JavaScript's stack. When one runs out of room, its unfinished calls move to the heap
 * and are made again, the innermost first. A repeated call has room for its own step only, so that its calls come to
 * `defer`, which knows their results even if the cache has lost them.
 */
export class CallStack {
  /** About a quarter of Node's stack. */
  room = 1000;
  /** The calls that have just given up, the innermost first. */
  private unwound: Call[] = [];
  private repeated: Call | undefined = undefined;

  constructor(private readonly kernel: Kernel) {}

  /** The result of an operation, however deep. */
  complete<Third>(operation: Operation<Third>, f: number, g: number, third: Third): number {
    const result = operation(this.kernel, this.room, f, g, third);
    return result >= 0 ? result : this.finishUnwound(callOf(operation, f, g, third));
  }

  defer<Third>(operation: Operation<Third>, f: number, g: number, third: Third): number {
    for (let call = this.repeated?.lastAnswer; call; call = call.earlierAnswer) {
      if (call.f === f && call.g === g && call.third === third && call.operation === operation) return call.result;
    }
    this.unwound = [];
    return this.suspend(operation, f, g, third);
  }

  suspend<Third>(operation: Operation<Third>, f: number, g: number, third: Third): number {
    this.unwound.push(callOf(operation, f, g, third));
    return UNFINISHED;
  }

  private finishUnwound(root: Call): number {
    const outer = this.repeated;
    // The last to give up was the root's normal form, so the root has no step of its own to repeat.
    const pending = [root, ...this.unwound.reverse()];
    try {
      for (let room = this.room; ; ) {
        const call = pending[pending.length - 1];
        this.repeated = call;
        call.result = call.operation(this.kernel, room, call.f, call.g, call.third as never);
        if (call.result < 0) {
          // The last to give up was `call` itself.
          for (let at = this.unwound.length - 2; at >= 0; at--) pending.push(this.unwound[at]);
          room = this.room;
        } else {
          if (call === root) return call.result;
          pending.pop();
          const caller = pending[pending.length - 1];
          call.lastAnswer = undefined;
          call.earlierAnswer = caller.lastAnswer;
          caller.lastAnswer = call;
          room = caller === root ? 0 : 1;
        }
      }
    } finally {
      this.repeated = outer;
    }
  }
}

function callOf(operation: Operation<never>, f: number, g: number, third: unknown): Call {
  return { operation, f, g, third, result: UNFINISHED, lastAnswer: undefined, earlierAnswer: undefined };
}
