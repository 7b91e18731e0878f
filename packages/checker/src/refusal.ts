import { type InputError, inputError, type Threading } from '@moped/system';

/** `subject` is what the user has asked for. */
export function notForThreads(subject: string, { cause }: Threading): InputError {
  const hint = 'threads take -r, --assertions, --deadlock, --stuck, --termination, --deepest, --dead-code and LTL';
  return inputError(`${subject} is not offered for threads, and ${cause} makes this program concurrent`, hint);
}

export function onlyForPrograms(kind: 'deadlock' | 'stuck'): InputError {
  return inputError(`only programs have threads that can ${kind === 'stuck' ? 'be stuck' : 'deadlock'}`);
}
