import { cached } from '@moped/system';

/** In place of a value: any will do, whatever the other variables hold. */
export const UNKNOWN = -1;

export interface PartialFrame {
  readonly id: number;
  readonly symbol: number;
  /** By position in the symbol's scope. */
  readonly values: readonly number[];
  readonly below: PartialFrame | undefined;
  readonly depth: number;
}

/** The local state of one thread. Threads with equal local states are interchangeable. */
export interface Local {
  readonly id: number;
  readonly top: PartialFrame | undefined;
  readonly isAtomic: boolean;
  readonly isInit: boolean;
  /** Threads that must not be confused differ in this. No step changes it. */
  readonly origin: number;
}

/** Makes one object of equal frames, and of equal locals. */
export class LocalStates {
  /** By id. The first is that of a thread that has ended. */
  readonly all: Local[] = [];
  private readonly frames = new Map<string, PartialFrame>();
  private readonly locals = new Map<string, Local>();

  constructor() {
    this.local({ top: undefined, isAtomic: false, isInit: false, origin: 0 });
  }

  get bytes(): number {
    return 200 * (this.frames.size + this.all.length);
  }

  frame(symbol: number, values: readonly number[], below: PartialFrame | undefined): PartialFrame {
    return cached(this.frames, `${symbol} ${below?.id} ${values}`, () => ({
      id: this.frames.size,
      symbol,
      values,
      below,
      depth: (below?.depth ?? 0) + 1,
    }));
  }

  local({ top, isAtomic, isInit, origin }: Omit<Local, 'id'>): Local {
    return cached(this.locals, `${top?.id} ${+isAtomic}${+isInit}${origin}`, () => {
      this.all.push({ id: this.all.length, top, isAtomic, isInit, origin });
      return this.all[this.all.length - 1];
    });
  }
}
