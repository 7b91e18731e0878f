import { workerData } from 'node:worker_threads';
import { check, type ModelSource } from '@moped/checker';
import { type Helping, ROLE } from '@moped/checker/crew';
import { Supervisor } from '../limits/supervisor.js';
import { GONE, HELPERS_PART, type HelperData, type ModelCopy } from './protocol.js';

/** All that a helper's thread does. It prints nothing: the leader meets every error itself. */
export function help(): void {
  const { model, query, options, duty, port, bell, pulse }: HelperData = workerData;
  const ring = () => {
    Atomics.add(bell, 0, 1);
    Atomics.notify(bell, 0);
  };
  const helping: Helping = {
    duty,
    send(message) {
      port.postMessage(message);
      Atomics.add(pulse, 0, 1);
      ring();
    },
    leave() {
      throw new Error('the helper has done its duty');
    },
  };
  const update = () => Atomics.load(pulse, 0) > 0 && Atomics.add(pulse, 0, 1);
  try {
    new Supervisor({ memoryMegabytes: options.memoryMegabytes }, { update, erase() {} }).run((limits) => {
      const memoryInUse = () => (limits.memoryInUse?.() ?? 0) / HELPERS_PART;
      const role = { [ROLE]: helping };
      return check(sourceOf(model), query, { ...options, ...limits, memoryInUse, ...role });
    });
  } catch {
    // It has left, or met a limit or an error.
  }
  Atomics.store(pulse, 0, GONE);
  ring();
}

function sourceOf(model: string | ModelCopy): string | ModelSource {
  if (typeof model === 'string' || !(model.includes instanceof Map)) return model as string | ModelSource;
  const files = model.includes;
  return { ...model, includes: (path: string) => files.get(path) };
}
