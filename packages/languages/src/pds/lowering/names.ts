import type { Copy, Diagnostics, SourceText } from '@moped/system';
import { suggest } from '../../text/suggestions.js';
import type { StackTester } from './checkpoints.js';
import type { Declarations, Declared, Namespace } from './declarations.js';

/** Where an expression stands. */
export interface Site {
  readonly declarations: Declarations;
  readonly source: SourceText;
  readonly diagnostics: Pick<Diagnostics, 'error' | 'warning'>;
}

export interface Binding {
  readonly declared: Declared;
  readonly copy: Copy;
}

/** What an expression may speak of. */
export interface Visibility {
  /** The locals that a name with this many primes refers to, and the symbol that has them. */
  frameAt(primes: number): { readonly locals: Namespace['byName']; readonly owner: () => string } | undefined;
  /** A local of that frame, as the action sees it. */
  bind(local: Declared, primes: number): Binding;
  /** How many primes a global may have; -1 where only constants may stand. */
  readonly globalPrimes: number;
  /** Set where there may be `stack(…)` tests. */
  readonly stackTest?: StackTester;
}

export const CONSTANTS_ONLY: Visibility = { ...singleState(new Map(), () => ''), globalPrimes: -1 };

/** The globals and one frame, without primes. */
export function singleState(locals: Namespace['byName'], owner: () => string): Visibility {
  return {
    frameAt: (primes) => (primes === 0 ? { locals, owner } : undefined),
    bind: (declared) => ({ declared, copy: 'current' }),
    globalPrimes: 0,
  };
}

/** A local hides a global. */
export function resolve(
  name: string,
  primes: number,
  visibility: Visibility,
  { globals }: Declarations,
): Binding | undefined {
  const local = visibility.frameAt(primes)?.locals.get(name);
  if (local) return visibility.bind(local, primes);
  const declared = globals.byName.get(name);
  return declared && primes <= visibility.globalPrimes
    ? { declared, copy: primes === 0 ? 'current' : 'next' }
    : undefined;
}

/** Why `resolve` found nothing: a message and a hint. */
export function explainUnresolved(
  name: string,
  primes: number,
  visibility: Visibility,
  declarations: Declarations,
): [string, string | undefined] {
  const { globals, constants } = declarations;
  const locals = declarations.allLocals;
  const frame = visibility.frameAt(primes);
  const isVariable = globals.byName.has(name) || locals.has(name);
  if (visibility.globalPrimes < 0) {
    if (isVariable) return [`'${name}' is a variable, but a constant is needed here`, undefined];
    return [`unknown constant '${name}'`, suggest(name, constants.keys()) ?? `define it, or pass -D${name}=…`];
  }
  if (!isVariable)
    return [
      `unknown variable '${name}'`,
      suggest(name, [...globals.byName.keys(), ...locals.keys(), ...constants.keys()]),
    ];
  if (primes > 0 && visibility.globalPrimes === 0)
    return [`'${name}' cannot have a prime here`, 'only rules have a next state'];
  if (!locals.has(name)) return [`the global '${name}' can have one prime at most`, `write ${name}'`];
  if (frame) return [`'${name}' is not a local of ${frame.owner()}`, suggest(name, frame.locals.keys())];
  return [
    `this rule writes no symbol that ${name}${"'".repeat(primes)} could belong to`,
    'n primes mean the n-th symbol on the right',
  ];
}
