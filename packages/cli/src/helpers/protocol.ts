import type { MessagePort } from 'node:worker_threads';
import type { ModelSource, Options, Query } from '@moped/checker';
import type { Duty } from '@moped/checker/crew';

/** In a helper's environment. Any other sign would cost every run the loading of `worker_threads`. */
export const HELPER_MARK = 'MOPED_HELPER';

/** A model as plain data. A map has the files that the leader has read, by the paths that it asked for. */
export interface ModelCopy extends Omit<ModelSource, 'includes'> {
  readonly includes?: ModelSource['includes'] | ReadonlyMap<string, Uint8Array>;
}

/** The check that helpers repeat. */
export interface Repeated {
  readonly model: string | ModelCopy;
  readonly query: Query;
  readonly options: Options;
}

/** What a helper is started with. */
export interface HelperData extends Repeated {
  readonly duty: Duty;
  readonly port: MessagePort;
  /** Shared by all. It counts their messages, so that the leader can wait for the next. */
  readonly bell: Int32Array;
  /** It is 0 until the helper has come to its race. Then it counts signs of life, and in the end it is GONE. */
  readonly pulse: Int32Array;
}

export const GONE = -1;

/**
 * Helpers work only while the process has less than this part of the memory limit. Not all that they have used goes back
 * to the system, and the leader may need it.
 */
export const HELPERS_PART = 1 / 4;
