import type { Progress } from '@moped/checker';
import type { Failure, InputOf, JobName, OutputOf, Reply } from './protocol.js';

/** The bundle of worker/main.ts. The build puts it here. */
declare const WORKER_SCRIPT: string;

const script = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: 'text/javascript' }));

export interface Listener<Output> {
  done(output: Output): void;
  failed(failure: Failure): void;
  progress?(progress: Progress): void;
}

/** Does one job at a time in a Web Worker. A job that is stopped or replaced is never heard of again. */
export class Runner {
  isBusy = false;
  private worker: Worker | undefined;

  run<Name extends JobName>(name: Name, input: InputOf<Name>, listener: Listener<OutputOf<Name>>): void {
    this.stop();
    const worker = this.worker ?? new Worker(script);
    this.worker = worker;
    this.isBusy = true;
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.worker) return;
      this.isBusy = 'progress' in data;
      if ('progress' in data) listener.progress?.(data.progress);
      else if ('output' in data) listener.done(data.output as OutputOf<Name>);
      else listener.failed(data.failure);
    };
    worker.onerror = ({ message = 'the browser refuses to run it' }) => {
      this.stop();
      listener.failed({ diagnostics: [{ severity: 'error', message: `the checker's worker failed: ${message}` }] });
    };
    worker.postMessage({ name, input });
  }

  /** A check never returns to its event loop, so it can only be stopped with its worker. */
  stop(): void {
    if (!this.isBusy) return;
    this.worker?.terminate();
    this.worker = undefined;
    this.isBusy = false;
  }
}
