/**
 * Each program is written twice: as the checker gets it, and as a twin for the sanitizer.
 *
 * Even at -O0, GCC folds `INT_MAX + 1`, turns `x + 1 > x` into 1, computes `(char)(x + y)` in 8 bits and drops what is
 * unused. The sanitizer then misses the fault. In the twin, each operand and result of an operation that can fail is
 * stored in a variable of its own, so GCC performs every operation at run time and in its proper type:
 *
 *     c = x + 1;        c = OPAQUE(OPAQUE(x) + OPAQUE(1));
 *
 * The two have the same lines. The generator writes both in one string, with `«plain¦twin»` where they differ.
 */

/** The `+` promotes, as any operator would, and so gives a bit-field a type that a variable can have. */
export const OPAQUE_DEFINITION = '#define OPAQUE(...) ({ __auto_type opaque = +(__VA_ARGS__); opaque; })';

const FORK = /«([^¦]*)¦([^»]*)»/g;

export const plainOf = (text: string) => text.replace(FORK, '$1');

export const twinOf = (text: string) => text.replace(FORK, '$2');

export const fork = (plain: string, twin: string) => `«${plainOf(plain)}¦${twinOf(twin)}»`;

export const opaque = (text: string) => `${fork('', 'OPAQUE(')}${text}${fork('', ')')}`;
