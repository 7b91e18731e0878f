/** Ctrl-C, a scheduler's request to end, and a closed terminal. */
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Turns the signals that would end the process into an abort, so that finished work can be saved and drafts removed. */
export class Interruption {
  cause: NodeJS.Signals | undefined;

  async during<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    const interrupt = (cause: NodeJS.Signals) => {
      this.cause ??= cause;
      controller.abort();
    };
    for (const name of SIGNALS) process.on(name, interrupt);
    try {
      return await work(controller.signal);
    } finally {
      for (const name of SIGNALS) process.off(name, interrupt);
    }
  }
}

/** Signals are delivered only between turns of the event loop. */
export function takeSignals(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
