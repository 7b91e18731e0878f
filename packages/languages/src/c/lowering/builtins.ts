import type { Builtin } from '../library/builtins.js';
import type { Place } from '../preprocessing/tokens.js';
import type { Expression } from '../typing/tree.js';
import { compareBlocks, copyBlock, setBlock } from './blocks.js';
import type { Value } from './holdings.js';
import { runningThread } from './invocation.js';
import { valuesOf } from './locations.js';
import type { Lowering } from './program.js';
import { truthOf, ZERO } from './terms.js';
import { createThread, exitThread, joinThread, useMutex, waitForSignal } from './threads.js';

/** The arguments have the types of its signature. */
export function builtinValue(context: Lowering, builtin: Builtin, given: readonly Expression[], at: Place): Value {
  const { steps, program } = context;
  switch (builtin) {
    case 'assert':
      // In a preprocessed file it stands as an `if`.
      steps.check(
        truthOf(valuesOf(context, given)[0][0]),
        'assert',
        at,
        program.textOf(at).replace(/^if\b\s*/, 'assert'),
      );
      return [];
    case '__VERIFIER_assume':
      steps.assumeAfterWrites(truthOf(valuesOf(context, given)[0][0]));
      return [];
    case 'memcpy':
    case 'memmove':
      return copyBlock(context, given, builtin === 'memmove', at);
    case 'memset':
      return setBlock(context, given, at);
    case 'memcmp':
      return compareBlocks(context, given, at);
    case 'pthread_create':
      return createThread(context, given, at);
    case 'pthread_join':
      return joinThread(context, given, at);
    case 'pthread_self':
      return [runningThread(context)];
    case 'pthread_cond_wait':
      return waitForSignal(context, given, at);
    case 'pthread_mutex_init':
    case 'pthread_mutex_lock':
    case 'pthread_mutex_trylock':
    case 'pthread_mutex_unlock':
      return useMutex(context, builtin, given, at);
  }
  const [first] = valuesOf(context, given);
  if (builtin === 'pthread_exit' && program.hasThreads) exitThread(context, first, at);
  else if (builtin === 'abort' || builtin === 'exit' || builtin === 'pthread_exit') halt(context);
  else if (builtin !== 'nothing' && program.hasThreads)
    steps.command({ kind: 'atomic', begins: builtin === '__VERIFIER_atomic_begin' });
  return builtin === 'nothing' ? [ZERO] : [];
}

export function halt({ steps, program }: Lowering): void {
  steps.command({ kind: 'halt', amongThreads: program.hasThreads });
}
