import type { DataModel } from '../typing/data-model.js';
import { type CType, VOID } from '../typing/types.js';

// The functions that need no body, because we know what they do. A body in the program takes precedence.

/** By name, the type of the result and then those of the parameters that matter. */
const PROTOTYPES = {
  assert: ['void', 'bool'],
  __VERIFIER_assume: ['void', 'bool'],
  abort: ['void'],
  exit: ['void'],
  memcpy: ['pointer', 'pointer', 'pointer', 'size'],
  memmove: ['pointer', 'pointer', 'pointer', 'size'],
  memset: ['pointer', 'pointer', 'int', 'size'],
  memcmp: ['int', 'pointer', 'pointer', 'size'],
  pthread_create: ['int', 'pointer', 'pointer', 'pointer', 'pointer'],
  pthread_join: ['int', 'size', 'pointer'],
  pthread_exit: ['void', 'pointer'],
  pthread_self: ['size'],
  pthread_mutex_init: ['int', 'pointer'],
  pthread_mutex_lock: ['int', 'pointer'],
  pthread_mutex_trylock: ['int', 'pointer'],
  pthread_mutex_unlock: ['int', 'pointer'],
  pthread_cond_wait: ['int', 'pointer', 'pointer'],
  __VERIFIER_atomic_begin: ['void'],
  __VERIFIER_atomic_end: ['void'],
  /** It does nothing, and succeeds. */
  nothing: ['int'],
} as const;

export type Builtin = keyof typeof PROTOTYPES;

const SYNONYMS: readonly (readonly [RegExp, Builtin])[] = [
  [/^(_exit|_Exit|quick_exit)$/, 'exit'],
  [/^trap$/, 'abort'],
  // A waiting thread may wake at any time, so a signal adds no run.
  [
    /^pthread_(cond_(init|destroy|signal|broadcast)|mutex_destroy|(attr|mutexattr|condattr)_(init|destroy))$/,
    'nothing',
  ],
  [/^(pthread_(detach|yield|attr_setdetachstate|attr_setstacksize)|sched_yield)$/, 'nothing'],
  [/^(__sync_synchronize|__atomic_(thread|signal)_fence)$/, 'nothing'],
];

/** To call one of these is to fail an assertion. */
const FAILURES =
  /^(reach_error|__VERIFIER_error|__assert_fail|__assert|__assert_func|__assert_rtn|__builtin_unreachable)$/;

/** Those that change memory or the flow of control. To take them for inputs would be a guess. */
const OUTSIDE: readonly (readonly [RegExp, string?])[] = [
  [/^(malloc|calloc|realloc|free|alloca|aligned_alloc|posix_memalign|strn?dup)$/, 'the heap'],
  [/^_*(sig)?(set|long)jmp$/],
  [/^(__isoc\d+_)?v?[fs]?scanf$|^v?sn?printf$|^(fgets|gets|fread|getline|qsort|bsearch|atexit|signal|raise|fork)$/],
  [/^(strto[a-z]+|strtok_r|strxfrm|stpn?cpy|memccpy|mempcpy|bzero|bcopy|__ctype_\w+_loc)$/],
  [/^(pthread|sem|thrd|mtx|cnd)_|^__(builtin|atomic|sync)_/],
];

/** What they return is arbitrary, and nobody needs a warning of that. */
export const OUTPUT = /^(v?f?printf|f?puts|f?putc|putchar|fflush|perror|fwrite)$/;
export const INPUT = /^__VERIFIER_nondet/;
export const ATOMIC = /^__VERIFIER_atomic_/;

export function plainName(name: string): string {
  return name.replace(/^__builtin_/, '');
}

export function builtinNamed(written: string): Builtin | undefined {
  const name = plainName(written);
  if (name !== 'nothing' && Object.hasOwn(PROTOTYPES, name)) return name as Builtin;
  return written === 'trap' ? undefined : SYNONYMS.find(([pattern]) => pattern.test(name))?.[1];
}

export function isFailure(name: string): boolean {
  return FAILURES.test(name);
}

/** What puts a call of this function outside the fragment, if it has no body. */
export function constructOf(name: string): string | undefined {
  const [isOutside, construct = `'${name}'`] =
    OUTSIDE.find(([pattern]) => pattern.test(plainName(name)) || pattern.test(name)) ?? [];
  return isOutside && !isFailure(name) ? construct : undefined;
}

export function prototypeOf(builtin: Builtin, model: DataModel): { result: CType; parameters: CType[] } {
  const types = {
    void: VOID,
    int: model.int,
    size: model.sizeType,
    pointer: model.pointerTo(VOID),
    bool: model.integer('_Bool'),
  };
  const [result, ...parameters] = PROTOTYPES[builtin].map((name) => types[name]);
  return { result, parameters };
}

const INPUT_TYPES: Record<string, string> = {
  bool: '_Bool',
  _Bool: '_Bool',
  uchar: 'unsigned char',
  ushort: 'unsigned short',
  uint: 'unsigned int',
  unsigned: 'unsigned int',
  ulong: 'unsigned long',
  size_t: 'unsigned long',
  longlong: 'long long',
  ulonglong: 'unsigned long long',
};

/** Of a function that was never declared. It is `int`, unless the name says more. */
export function assumedResult(written: string, model: DataModel): CType {
  const name = plainName(written);
  const builtin = builtinNamed(written);
  if (builtin && prototypeOf(builtin, model).result.kind !== 'void') return prototypeOf(builtin, model).result;
  if (constructOf(name) === 'the heap' || /^(str(n?cpy|n?cat|r?chr|str)|memchr|__VERIFIER_nondet_pointer)$/.test(name))
    return model.pointerTo(VOID);
  if (/^strn?len$/.test(name)) return model.sizeType;
  const [, suffix = ''] = /^__VERIFIER_nondet_(\w+)$/.exec(name) ?? [];
  if (suffix === 'float' || suffix === 'double') return model.floating(suffix);
  const spelt = suffix.replaceAll('_', ' ').replace(/^signed | int$/g, '');
  return model.integer(Object.hasOwn(INPUT_TYPES, suffix) ? INPUT_TYPES[suffix] : spelt) ?? model.int;
}
