import { fileURLToPath } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';
import { check, LimitError } from '@moped/checker';
import { failureOf } from '../failure.js';
import { leading } from '../helpers/leader.js';
import { type Job, type Message, pack } from './messages.js';

const { model, query, options, maxSteps, jobs, abortFlag }: Job = workerData;
const send = (message: Message) => parentPort?.postMessage(message);

const signal = {
  get aborted() {
    return Atomics.load(abortFlag, 0) !== 0;
  },
};

function stopIfAborted(): void {
  if (signal.aborted) throw new LimitError('aborted while listing the trace');
}

try {
  const executable = fileURLToPath(new URL('moped.cjs', import.meta.url));
  const role = leading({ executable, jobs, takesFirst: () => false }, options, () => ({ model, query, options }));
  const result = check(model, query, { ...options, ...role, signal, onProgress: (progress) => send({ progress }) });
  send({ result: pack(result, maxSteps, stopIfAborted) });
} catch (error) {
  send({ failure: failureOf(error) });
}
