import { availableParallelism } from 'node:os';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Limits } from '@moped/checker';
import { type Crewed, type Duty, type Helper, type Leader, ROLE } from '@moped/checker/crew';
import { limitedAddressSpace } from '../limits/address-space.js';
import { defaultMemoryMegabytes } from '../limits/memory.js';
import { GONE, HELPER_MARK, HELPERS_PART, type HelperData, type Repeated } from './protocol.js';

/** A helper that is silent for so long may have died. This thread is busy, and so cannot be told. */
const SILENCE_MS = 1000;
const WAIT_MS = 20;

/** How a check may use other cores. */
export interface Cores {
  /** The built command, which helpers run. */
  readonly executable: string;
  /** How many threads there may be, this one included. By default one for each core. */
  readonly jobs: number | undefined;
  takesFirst(found: boolean): boolean;
}

const sharedCounter = () => new Int32Array(new SharedArrayBuffer(4));
const ABSENT: Helper = { isWorking: () => false, receive: () => undefined, stop() {} };

/** The option that lets a check start helpers. `repeated` is asked once the model has been read, and may have none. */
export function leading(
  { executable, jobs, takesFirst }: Cores,
  { memoryMegabytes }: Limits,
  repeated: () => Repeated | undefined,
): Crewed {
  if (jobs === 1) return {};
  const started = Date.now();
  const bell = sharedCounter();
  let heard = 0;
  let mostHelpers: number | undefined;
  const leader: Leader = {
    get mostHelpers() {
      // A thread reserves much address space, and Node aborts if it cannot have it.
      mostHelpers ??= limitedAddressSpace() ? 0 : (jobs ?? availableParallelism()) - 1;
      return mostHelpers;
    },
    takesFirst,
    now: () => Date.now() - started,
    start(duty) {
      const room = HELPERS_PART * (memoryMegabytes ?? defaultMemoryMegabytes()) * 2 ** 20;
      const check = process.memoryUsage.rss() < room ? repeated() : undefined;
      return check ? startHelper(executable, check, duty, bell) : ABSENT;
    },
    wait() {
      Atomics.wait(bell, 0, heard, WAIT_MS);
      heard = Atomics.load(bell, 0);
    },
  };
  return { [ROLE]: leader };
}

/** It is a thread. So it counts towards the process's memory, and ends with the process. */
function startHelper(executable: string, check: Repeated, duty: Duty, bell: Int32Array): Helper {
  const { port1: own, port2: port } = new MessageChannel();
  const pulse = sharedCounter();
  const workerData: HelperData = { ...check, duty, port, bell, pulse };
  let worker: Worker;
  try {
    const env = { ...process.env, [HELPER_MARK]: '1' };
    worker = new Worker(executable, { workerData, transferList: [port], env, execArgv: [] });
  } catch {
    // The system may refuse another thread.
    return ABSENT;
  }
  // Whatever befalls it, this thread takes its turns, and reports any error that they meet.
  worker.on('error', () => {}).unref();
  const last = { beat: 0, time: 0 };
  return {
    isWorking() {
      const beat = Atomics.load(pulse, 0);
      if (beat !== last.beat) Object.assign(last, { beat, time: Date.now() });
      return beat !== GONE && Date.now() - last.time < SILENCE_MS;
    },
    receive: () => receiveMessageOnPort(own)?.message,
    stop() {
      own.close();
      void worker.terminate();
    },
  };
}
